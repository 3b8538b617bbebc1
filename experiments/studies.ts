import { InputError, quote } from "../lib/base/errors.ts";
import type { AnyStudy } from "../lib/study/study.ts";
import { annealingStudy } from "./annealing.ts";
import { quantumStudy } from "./quantum.ts";
import { remarksStudy } from "./remarks.ts";
import { robustStudy } from "./robust.ts";
import { sparseStudy } from "./sparse.ts";
import { spectralStudy } from "./spectral.ts";

export const STUDIES: readonly AnyStudy[] = [
  quantumStudy,
  sparseStudy,
  robustStudy,
  spectralStudy,
  remarksStudy,
  annealingStudy,
];

/** The study of this name, or all of them for "all". */
export function studiesNamed(name: string): AnyStudy[] {
  const studies = STUDIES.filter((study) => name === "all" || study.name === name);
  if (studies.length > 0) return studies;
  const names = STUDIES.map((study) => study.name).join(", ");
  throw new InputError(`There is no study named ${quote(name)}: use ${names} or all`);
}
