// A small glass under a large offset, which must not cost a result its digits.
import { polynomial, regularGraph } from "../../mod.ts";

export const glass = regularGraph({ size: 8, degree: 3, couplings: "gaussian" });
export const raised = (offset) => polynomial(glass.terms(), { offset });
export const RUN = { sweeps: 2000, seed: 1, jobs: 1 };
