import { escapeHtml, round } from "../base/display.ts";

export const TEXT_COLOR = "#1a1a1a";
export const FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";

export function text(content: string, [x, y]: [number, number], attributes: string = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${escapeHtml(content)}</text>`;
}

/** With the minus sign that Plot's axes have. */
export function withMinus(numbers: string): string {
  return numbers.replace(/^-/, "−");
}

/** A number to so many digits, as a label. */
export function numberLabel(value: number, digits: number): string {
  return withMinus(String(round(value, digits)));
}
