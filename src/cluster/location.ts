/** Whether an input or output is Spark's to read or write: a URL such as s3a://… or file:///…, or table:NAME. */
export function isClusterLocation(text: string): boolean {
  // A scheme of one letter is a Windows drive.
  return /^([a-z][a-z0-9+.-]+:\/\/|(file|hdfs|dbfs):\/|table:.)/i.test(text);
}

/** The NAME of table:NAME. */
export function tableNameOf(location: string): string | undefined {
  return /^table:(.+)/is.exec(location)?.[1];
}

/** Whether `location` is `folder` or lies in it, as far as their text shows. */
export function holdsLocation(folder: string, location: string): boolean {
  const plain = (url: string): string => `${url}/`.replace(/\/(\.?\/)+/g, "/");
  return plain(location).startsWith(plain(folder));
}
