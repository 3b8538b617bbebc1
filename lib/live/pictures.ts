// Which spins of a system are shown, and how they are laid out.
import type { Kind } from "../systems/kind.ts";
import type { Picture } from "./types.ts";

const WIDEST_SQUARE = 256;
const MOST_COLUMNS = 48;
const MOST_ROWS = 128;

export interface View {
  caption: string;
  /** Where a global flip changes nothing, it keeps the sign of the picture before, or it would flash. */
  picture(spins: Int8Array, before?: Picture): Picture;
}

export function viewOf({ base: { size }, replicas, coupling, isSymmetric }: Kind): View {
  const isGrid = replicas > 1;
  const width = Math.max(
    1,
    isGrid ? Math.min(size, MOST_COLUMNS) : Math.min(Math.ceil(Math.sqrt(size)), WIDEST_SQUARE),
  );
  const height = Math.max(
    1,
    isGrid ? Math.min(replicas, MOST_ROWS) : Math.min(Math.ceil(size / width), width),
  );
  const pitch = isGrid ? size : width, sites = isGrid ? width : width * height;
  const some = sites < size ? `the first ${sites} sites` : "the sites";
  const layout = isGrid
    ? `A column for each of ${some}, and a row per ${"gamma" in coupling ? "replica" : "slice"}`
    : `The pictures show ${some} in rows${
      "transverseField" in coupling ? ", at imaginary time 0" : ""
    }`;
  return {
    caption: `${layout}. Coloured spins are up${
      isSymmetric ? ", to within a flip of them all" : ""
    }.`,
    picture(all: Int8Array, before?: Picture): Picture {
      const spins = new Int8Array(width * height);
      for (let row = 0; row < height; row++) {
        spins.set(all.subarray(row * pitch, row * pitch + width), row * width);
      }
      const overlap = before?.spins.reduce((sum, spin, at) => sum + spin * spins[at], 0) ?? 0;
      return {
        width,
        height,
        spins: isSymmetric && overlap < 0 ? spins.map((spin) => -spin) : spins,
      };
    },
  };
}
