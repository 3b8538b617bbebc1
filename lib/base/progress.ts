// @ts-types="@types/cli-progress"
import { SingleBar } from "cli-progress";
import { escapeHtml } from "./display.ts";
import { every } from "./task.ts";

/** Work that ends sooner than this shows no progress. */
const QUIET_SECONDS = 1;
const SECONDS_PER_PLAIN_LINE = 10;
const SECONDS_PER_NOTEBOOK_UPDATE = 0.25;

export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function isNotebook(): boolean {
  try {
    return Boolean(Deno.jupyter);
  } catch {
    return false;
  }
}

/**
 * Prints a message that is not part of a result, to standard error. A notebook would show that in
 * red, so there it goes to standard output.
 */
export function notify(message: string): void {
  console[isNotebook() ? "log" : "error"](message);
}

interface ProgressDisplay {
  show(fraction: number, status: string): void;
  stop?(): unknown;
}

function terminalBar(label: string): ProgressDisplay {
  const format = "{label} [{bar}] {status}";
  const bar = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true });
  return {
    show: (fraction, status) =>
      bar.isActive ? bar.update(fraction, { status }) : bar.start(1, fraction, { label, status }),
    stop: () => bar.stop(),
  };
}

function plainLines(label: string): ProgressDisplay {
  const isDue = every(SECONDS_PER_PLAIN_LINE);
  return { show: (_, status) => isDue() && console.error(`${label}: ${status}`) };
}

function notebookBar(label: string): ProgressDisplay {
  const transient = { display_id: crypto.randomUUID() };
  const isDue = every(SECONDS_PER_NOTEBOOK_UPDATE);
  let sent: Promise<void> | undefined;
  const send = (data: Record<string, string>): Promise<void> => {
    const kind = sent ? "update_display_data" : "display_data";
    return sent = Deno.jupyter.broadcast(kind, { data, metadata: {}, transient });
  };
  return {
    show(fraction, status): void {
      const text = `${label}: ${status}`;
      const html = `<progress value="${fraction}"></progress> ${escapeHtml(text)}`;
      if (isDue()) send({ "text/html": html, "text/plain": text });
    },
    stop: () => sent && send({ "text/plain": "" }),
  };
}

export type ShowProgress = (fraction: number, note?: string) => void;

/** Shows a bar with the time left, in a terminal or a notebook, and elsewhere plain lines. */
export async function withProgress<T>(
  label: string,
  work: (show: ShowProgress) => Promise<T>,
): Promise<T> {
  const started = performance.now();
  const display =
    (isNotebook() ? notebookBar : Deno.stderr.isTerminal() ? terminalBar : plainLines)(
      label,
    );
  try {
    return await work((fraction, note) => {
      const elapsed = (performance.now() - started) / 1000;
      if (elapsed < QUIET_SECONDS || fraction <= 0) return;
      const left = `${duration(elapsed * (1 - fraction) / fraction)} left`;
      display.show(
        fraction,
        [`${Math.floor(100 * fraction)}%`, note, left].filter(Boolean).join(", "),
      );
    });
  } finally {
    await display.stop?.();
  }
}
