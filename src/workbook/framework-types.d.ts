/** Framework ships no types. */
declare module "@observablehq/framework/dist/config.js" {
  export function setCurrentDate(date: Date): void;
}
