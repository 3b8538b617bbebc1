// Which spins of a system are shown, and how they are laid out.
import type { Kind } from "../systems/kind.ts";
import type { Picture } from "./types.ts";

const MAX_SQUARE_WIDTH = 256;
const MAX_COLUMNS = 48;
const MAX_ROWS = 128;

export interface View {
  caption: string;
  /**
   * Draws the spins. If the model is symmetric under a global flip, the picture takes the sign that
   * is nearer to the previous one, or it would flicker.
   */
  picture(spins: Int8Array, previous?: Picture): Picture;
}

/** A single system is drawn as a square. Replicas or Trotter slices are drawn one to a row. */
export function viewOf({ base: { size }, replicas, coupling, isSymmetric }: Kind): View {
  const hasReplicas = replicas > 1;
  const width = Math.max(
    1,
    hasReplicas
      ? Math.min(size, MAX_COLUMNS)
      : Math.min(Math.ceil(Math.sqrt(size)), MAX_SQUARE_WIDTH),
  );
  const height = Math.max(
    1,
    hasReplicas ? Math.min(replicas, MAX_ROWS) : Math.min(Math.ceil(size / width), width),
  );
  // In the array of all spins, each row of the picture starts this far after the one before.
  const rowStride = hasReplicas ? size : width;
  const sites = hasReplicas ? width : width * height;
  const shownSites = sites < size ? `the first ${sites} sites` : "the sites";
  // γ couples the replicas of a robust ensemble. Any other replicas are Trotter slices.
  const rowName = "gamma" in coupling ? "replica" : "slice";
  // A quantum model without slices runs in continuous imaginary time.
  const timeNote = "transverseField" in coupling ? ", at imaginary time 0" : "";
  const signNote = isSymmetric ? ", to within a flip of them all" : "";
  const layout = hasReplicas
    ? `A column for each of ${shownSites}, and a row per ${rowName}`
    : `The pictures show ${shownSites} in rows${timeNote}`;
  return {
    caption: `${layout}. Coloured spins are up${signNote}.`,
    picture(all: Int8Array, previous?: Picture): Picture {
      const spins = new Int8Array(width * height);
      for (let row = 0; row < height; row++) {
        spins.set(all.subarray(row * rowStride, row * rowStride + width), row * width);
      }
      const overlap = previous?.spins.reduce((sum, spin, at) => sum + spin * spins[at], 0) ?? 0;
      return {
        width,
        height,
        spins: isSymmetric && overlap < 0 ? spins.map((spin) => -spin) : spins,
      };
    },
  };
}
