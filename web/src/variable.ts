/** Whether an expression mentions x. The only keyword that has that letter is EXP. */
export function hasVariable(expression: string): boolean {
  return /x/i.test(expression.replace(/exp/gi, ""));
}
