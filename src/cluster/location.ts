/** Whether an input or output is Spark's to read or write: a URL such as s3a://… or file:///…, or table:NAME. */
export function isClusterLocation(text: string): boolean {
  // A scheme of one letter is a Windows drive.
  return /^([a-z][a-z0-9+.-]+:\/\/|(file|hdfs|dbfs):\/|table:.)/i.test(text);
}
