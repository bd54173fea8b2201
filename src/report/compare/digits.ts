/**
 * How many leading characters of the printed decimal the value shares. The paper truncates, so
 * nothing is rounded: 0.2818305 is right for 0.28183057, and 0.2818306 is wrong.
 */
export function sharedLength(value: number, printed: string): number {
  const text = String(value);
  if (!/^-?\d+\.\d+$/.test(text)) return 0;
  const digits = text.padEnd(printed.length, "0");
  let length = 0;
  while (length < printed.length && digits[length] === printed[length]) length++;
  return length;
}
