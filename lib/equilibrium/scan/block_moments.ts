// Turns the sums of a pair of chains into what errors are estimated from: thermal moments, for each
// instance and for each block of time. It runs on the pair's own thread.
import type { Binned } from "../../stats/binned.ts";
import { OverlapBins } from "./histogram.ts";
import { COLUMN, COLUMNS, columnsPerInstance } from "./measurements.ts";
import type { PairProgress } from "./progress.ts";
import { askedTemperatures, type Settings } from "./settings.ts";

/** The quantities that are checked for convergence, each with its moment and column. */
export const MONITORED = {
  energy: "energy",
  overlap: "q2",
  absoluteMagnetization: "absM",
} as const;
export type Monitored = keyof typeof MONITORED;

/**
 * With more instances than this, their scatter shows the thermal noise well enough, and no blocks
 * of time are needed for it.
 */
const MOST_TIMED_INSTANCES = 32;

export interface MomentsAtTemperature {
  /** The moments of each instance, in the order of MOMENT in observables.ts. */
  moments: number[][];
  /**
   * For each instance and earlier bin of time: the means of the MONITORED quantities, less those of
   * the last bin.
   */
  drifts: number[][];
  /**
   * For each block of time, the jackknife pseudo-values of the moments, averaged over the
   * instances.
   */
  blocks: number[][];
  /**
   * As `blocks`, but with every second instance's fluctuation negated. That cancels the noise which
   * the instances share, and keeps the rest.
   */
  contrasts: number[][];
  histogram: number[];
  /** For each instance, the fresh states that came down to this temperature. */
  arrivals: number[];
}

export interface BlockMoments extends Pick<PairProgress, "from" | "pair" | "isShared"> {
  /** False if it was stopped in its burn-in, whose last part then stands in. */
  isBurntIn: boolean;
  burnIn: number;
  /** The rounds behind the moments, and those in each bin of time, the last bin first. */
  rounds: number;
  binRounds: number[];
  swapRates: number[];
  temperatures: MomentsAtTemperature[];
}

interface Block {
  sums: number[];
  rounds: number;
  /** The round at its middle. */
  middle: number;
}

/** The bins of a series that ends at the round `end`. */
function blocksOf({ width, count, bins }: Binned, end: number): Block[] {
  return bins.map((sums, k) => {
    const rounds = Math.min(width, count - k * width);
    return { sums, rounds, middle: end - count + k * width + rounds / 2 };
  });
}

function merged(blocks: Block[], length: number): Pick<Block, "sums" | "rounds"> {
  const sums = new Array(length).fill(0);
  for (const block of blocks) for (let k = 0; k < length; k++) sums[k] += block.sums[k];
  return { sums, rounds: blocks.reduce((total, { rounds }) => total + rounds, 0) };
}

interface Scan {
  settings: Settings;
  /** Moments leave out this constant energy, which would swallow the digits of their errors. */
  origin: number;
}

/** Gives the moments of an instance at each temperature, from the mean of each column of a row. */
function momentsFormula(
  { offsets, references, isSymmetric }: PairProgress,
  { settings, origin }: Scan,
): (instance: number, meanAt: (column: number) => number) => number[][] {
  const { ladder, betas, size, states = 2, freeEnergy } = settings;
  const asked = askedTemperatures(settings), width = columnsPerInstance(settings);
  return (instance, meanAt) => {
    const reference = (t: number): number => references[t * offsets.length + instance];
    // log Z is N log Q at β = 0. From one temperature to the next, Z changes by the factor ⟨exp(−Δβ
    // E / 2)⟩ at the hotter over ⟨exp(Δβ E / 2)⟩ at the colder. These weights were measured with E
    // less its reference, which `shift` makes up for.
    const logZ = [size * Math.log(states)], weights = instance * width + COLUMNS * betas.length;
    for (let t = 1; freeEnergy && t < ladder.length; t++) {
      const shift = (ladder[t] - ladder[t - 1]) * (reference(t) + reference(t - 1)) / 2;
      const logRatio = Math.log(meanAt(weights + 2 * t - 1)) - Math.log(meanAt(weights + 2 * t));
      logZ.push(logZ[t - 1] + logRatio - shift);
    }
    return asked.map((t, place) => {
      const at = instance * width + COLUMNS * place, offset = offsets[instance] - origin;
      const energy = meanAt(at + COLUMN.energy),
        absM = meanAt(at + COLUMN.absM),
        m2 = meanAt(at + COLUMN.m2);
      // The square of a noisy mean is too large on average. So ⟨x⟩² is taken as the product of the
      // two independent copies' means, (mean + gap)(mean − gap).
      const product = (mean: number, gap: number): number => mean ** 2 - meanAt(at + gap) ** 2;
      // In the order of MOMENT in observables.ts.
      return [
        energy + offset,
        Math.max(
          0,
          meanAt(at + COLUMN.shifted2) - product(energy - reference(t), COLUMN.energyGap),
        ),
        absM,
        Math.max(0, m2 - (isSymmetric ? 0 : product(meanAt(at + COLUMN.m), COLUMN.mGap))),
        Math.max(0, m2 - product(absM, COLUMN.absMGap)),
        m2,
        meanAt(at + COLUMN.m4),
        meanAt(at + COLUMN.q2),
        meanAt(at + COLUMN.q4),
        meanAt(at + COLUMN.structureFactor),
        freeEnergy ? logZ[t] - ladder[t] * offset : 0,
      ];
    });
  };
}

/**
 * Four bins of time: the last half of the run, the quarter and the eighth before it, and whatever
 * was measured earlier. The first three may include blocks of the burn-in.
 */
function logarithmicBins(
  { measured, settling }: Record<"measured" | "settling", Block[]>,
  end: number,
): Block[][] {
  const binOf = ({ middle }: Block): number => Math.min(3, Math.floor(Math.log2(end / middle)));
  const tested = [...settling.filter((block) => binOf(block) < 3), ...measured];
  return [0, 1, 2, 3].map((bin) => tested.filter((block) => binOf(block) === bin));
}

/** Undefined if not one round was made. */
export function blockMomentsOf(progress: PairProgress, scan: Scan): BlockMoments | undefined {
  const { settings } = scan;
  const { from, pair, isShared, isSymmetric, offsets, rounds: end, traffic } = progress;
  const isBurntIn = progress.measured.count > 0,
    series = progress[isBurntIn ? "measured" : "settling"];
  if (series.count === 0) return;
  const settling = blocksOf(progress.settling, end - progress.measured.count);
  const measured = isBurntIn ? blocksOf(series, end) : settling.splice(settling.length >> 1);
  const instances = offsets.length,
    width = columnsPerInstance(settings),
    length = instances * width;
  const { sums, rounds } = merged(measured, length), momentsOf = momentsFormula(progress, scan);
  const moments = offsets.map((_, instance) => momentsOf(instance, (k) => sums[k] / rounds));

  // Blocks of time are needed where the instances are too few for their scatter, or share their
  // noise.
  const isTimed = isShared || settings.instances <= MOST_TIMED_INSTANCES;
  const full = measured.filter((block) =>
    isTimed && block.rounds === series.width && block.rounds < rounds
  );
  // The jackknife leaves out one block at a time, to find its influence on each moment.
  const byBlock = full.map((block) => {
    const rest = rounds - block.rounds, weight = rest / block.rounds;
    const [plain, contrast] = [0, 1].map(() => moments[0].map((row) => row.map(() => 0)));
    for (let instance = 0; instance < instances; instance++) {
      const without = momentsOf(instance, (k) => (sums[k] - block.sums[k]) / rest);
      moments[instance].forEach((whole, place) => {
        for (let k = 0; k < whole.length; k++) {
          const influence = weight * (whole[k] - without[place][k]);
          plain[place][k] += (whole[k] + influence) / instances;
          contrast[place][k] += (whole[k] + (instance % 2 ? -influence : influence)) / instances;
        }
      });
    }
    return { plain, contrast };
  });

  const bins = logarithmicBins({ measured, settling }, end).map((bin) => merged(bin, length));
  // An empty bin gives NaN, which counts as no drift.
  const driftsAt = (at: number): number[] =>
    bins.slice(1).flatMap((bin) =>
      Object.values(MONITORED).map((name) =>
        bin.sums[at + COLUMN[name]] / bin.rounds -
          bins[0].sums[at + COLUMN[name]] / bins[0].rounds || 0
      )
    );
  const { count } = new OverlapBins(settings.size);
  const temperatures = askedTemperatures(settings).map((t, place): MomentsAtTemperature => {
    const counts = progress.histogram.slice(place * count, (place + 1) * count);
    const mirror = isSymmetric ? counts.toReversed() : counts;
    return {
      moments: moments.map((rows) => rows[place]),
      drifts: offsets.map((_, instance) => driftsAt(instance * width + COLUMNS * place)),
      blocks: byBlock.map(({ plain }) => plain[place]),
      contrasts: isShared ? byBlock.map(({ contrast }) => contrast[place]) : [],
      histogram: counts.map((hits, bin) => (hits + mirror[bin]) / series.count),
      arrivals: traffic.arrivals.slice(t * instances, (t + 1) * instances),
    };
  });
  return {
    ...{ from, pair, isShared, isBurntIn, burnIn: end - rounds, rounds, temperatures },
    binRounds: bins.map((bin) => bin.rounds),
    swapRates: traffic.swaps.map((swaps, t) => swaps / traffic.tries[t]),
  };
}
