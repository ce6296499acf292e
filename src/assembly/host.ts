/** The next item whose branch this thread should mine, or -1. */
export declare function nextItem(): i32;

/** The id of the name at `text[start..end)`, or a negative number if it names nothing. */
export declare function idOfName(start: i32, end: i32): i32;

/** Throws. */
export declare function outOfMemory(): void;
