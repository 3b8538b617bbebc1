import { drawSign } from "./heat_bath.ts";
import { cut, mend, pullsOn, type World } from "./world_lines.ts";

/**
 * Redraws a site's whole world line: cuts it up, and draws each segment in the field that it feels.
 * Returns whether the line has changed.
 */
export function redrawLine(site: number, world: World): boolean {
  const { lines, tuning, random } = world;
  const segments = cut(lines[site], world), pulls = pullsOn(site, segments, world);
  const wraps = segments.length > 1;
  if (wraps) pulls[0] += pulls.pop()!;
  const spins = pulls.map((pull) => drawSign(-2 * tuning.scale * pull, random));
  if (wraps) spins.push(spins[0]);
  lines[site] = mend(segments, spins);
  return segments.some(({ spin }, k) => spin !== spins[k]);
}
