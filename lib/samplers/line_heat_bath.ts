// The kernel in kernels/assembly/world_lines/heat_bath.ts runs in its place.
import { drawSign } from "./heat_bath.ts";
import { cutLine, fieldIntegralsOn, mergeSegments, type World } from "./world_lines.ts";

/**
 * Redraws a site's whole world line: cuts it into segments, and draws the spin of each by the
 * heat-bath rule in its local field. Returns whether the line has changed.
 */
export function redrawLine(site: number, world: World): boolean {
  const { lines, tuning, random } = world;
  const segments = cutLine(lines[site], world);
  const fieldIntegrals = fieldIntegralsOn(site, segments, world);
  // Time is periodic, so the last segment and the first are one spin.
  const wraps = segments.length > 1;
  if (wraps) fieldIntegrals[0] += fieldIntegrals.pop()!;
  const spins = fieldIntegrals.map((integral) => drawSign(-2 * tuning.beta * integral, random));
  if (wraps) spins.push(spins[0]);
  lines[site] = mergeSegments(segments, spins);
  return segments.some(({ spin }, k) => spin !== spins[k]);
}
