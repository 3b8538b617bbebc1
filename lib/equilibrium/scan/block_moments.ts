// A pair's sums, boiled down to what estimates need: thermal moments, by instance and by time.
import type { Binned } from "../../stats/binned.ts";
import { OverlapBins } from "./histogram.ts";
import { RAW, RAW_COLUMNS, stretchOf } from "./measurements.ts";
import type { PairProgress } from "./progress.ts";
import { rungsAsked, type Settings } from "./settings.ts";

/** The thermal moments of one instance at one temperature. */
export const MOMENT = {
  energy: 0,
  energyVariance: 1,
  absM: 2,
  mVariance: 3,
  absMVariance: 4,
  m2: 5,
  m4: 6,
  q2: 7,
  q4: 8,
  wave: 9,
  logZ: 10,
};

/** What must not drift, by the name of the quantity. */
export const WATCHED = { energy: "energy", overlap: "q2", absoluteMagnetization: "absM" } as const;

/** With more instances than this, their scatter tells the noise in time well enough. */
const MOST_TIMED_INSTANCES = 32;

export interface TemperatureDigest {
  /** The moments of each instance. */
  moments: number[][];
  /** For each instance and earlier bin of time: the watched means, less those of the last bin. */
  drifts: number[][];
  /** For each block of time, the pseudo-values of the instances' mean moments. */
  blocks: number[][];
  /** The same with every other instance's noise negated, which cancels what they share. */
  contrasts: number[][];
  histogram: number[];
  /** For each instance. */
  arrivals: number[];
}

export interface Digest extends Pick<PairProgress, "from" | "pair" | "isShared"> {
  /** False if it was stopped in its burn-in, whose last part then stands in. */
  isSettled: boolean;
  burnIn: number;
  /** The rounds behind the moments, and those in each bin of time, the last bin first. */
  rounds: number;
  binRounds: number[];
  swapRates: number[];
  temperatures: TemperatureDigest[];
}

interface Block {
  sums: number[];
  rounds: number;
  /** The round at its middle. */
  middle: number;
}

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
  const { ladder, betas, size, freeEnergy } = settings;
  const asked = rungsAsked(settings), stretch = stretchOf(settings);
  return (instance, meanAt) => {
    const reference = (rung: number): number => references[rung * offsets.length + instance];
    const logZ = [size * Math.LN2], bridges = instance * stretch + RAW_COLUMNS * betas.length;
    for (let rung = 1; freeEnergy && rung < ladder.length; rung++) {
      const shift = (ladder[rung] - ladder[rung - 1]) * (reference(rung) + reference(rung - 1)) / 2;
      const ratio = Math.log(meanAt(bridges + 2 * rung - 1)) - Math.log(meanAt(bridges + 2 * rung));
      logZ.push(logZ[rung - 1] + ratio - shift);
    }
    return asked.map((rung, place) => {
      const at = instance * stretch + RAW_COLUMNS * place, offset = offsets[instance] - origin;
      const energy = meanAt(at + RAW.energy),
        absM = meanAt(at + RAW.absM),
        m2 = meanAt(at + RAW.m2);
      // The square of one chain's mean would be too large, so the two copies' means are multiplied.
      const product = (mean: number, gap: number): number => mean ** 2 - meanAt(at + gap) ** 2;
      return [
        energy + offset,
        Math.max(0, meanAt(at + RAW.shifted2) - product(energy - reference(rung), RAW.energyGap)),
        absM,
        Math.max(0, m2 - (isSymmetric ? 0 : product(meanAt(at + RAW.m), RAW.mGap))),
        Math.max(0, m2 - product(absM, RAW.absMGap)),
        m2,
        meanAt(at + RAW.m4),
        meanAt(at + RAW.q2),
        meanAt(at + RAW.q4),
        meanAt(at + RAW.wave),
        freeEnergy ? logZ[rung] - ladder[rung] * offset : 0,
      ];
    });
  };
}

/** The last half of the run, the quarter and the eighth before it, and what was measured earlier. */
function logarithmicBins(
  { measured, settling }: Record<"measured" | "settling", Block[]>,
  end: number,
): Block[][] {
  const binOf = ({ middle }: Block): number => Math.min(3, Math.floor(Math.log2(end / middle)));
  const tested = [...settling.filter((block) => binOf(block) < 3), ...measured];
  return [0, 1, 2, 3].map((bin) => tested.filter((block) => binOf(block) === bin));
}

/** Nothing, if not one round was made. */
export function digestOf(progress: PairProgress, scan: Scan): Digest | undefined {
  const { settings } = scan;
  const { from, pair, isShared, isSymmetric, offsets, rounds: end, traffic } = progress;
  const isSettled = progress.measured.count > 0,
    series = progress[isSettled ? "measured" : "settling"];
  if (series.count === 0) return;
  const settling = blocksOf(progress.settling, end - progress.measured.count);
  const measured = isSettled ? blocksOf(series, end) : settling.splice(settling.length >> 1);
  const width = offsets.length, stretch = stretchOf(settings), length = width * stretch;
  const { sums, rounds } = merged(measured, length), momentsOf = momentsFormula(progress, scan);
  const moments = offsets.map((_, instance) => momentsOf(instance, (k) => sums[k] / rounds));

  const isTimed = isShared || settings.instances <= MOST_TIMED_INSTANCES;
  const full = measured.filter((block) =>
    isTimed && block.rounds === series.width && block.rounds < rounds
  );
  const byBlock = full.map((block) => {
    const rest = rounds - block.rounds, weight = rest / block.rounds;
    const [plain, contrast] = [0, 1].map(() => moments[0].map((row) => row.map(() => 0)));
    for (let instance = 0; instance < width; instance++) {
      const without = momentsOf(instance, (k) => (sums[k] - block.sums[k]) / rest);
      moments[instance].forEach((whole, place) => {
        for (let k = 0; k < whole.length; k++) {
          const influence = weight * (whole[k] - without[place][k]);
          plain[place][k] += (whole[k] + influence) / width;
          contrast[place][k] += (whole[k] + (instance % 2 ? -influence : influence)) / width;
        }
      });
    }
    return { plain, contrast };
  });

  const bins = logarithmicBins({ measured, settling }, end).map((bin) => merged(bin, length));
  const driftsAt = (at: number): number[] =>
    bins.slice(1).flatMap((bin) =>
      Object.values(WATCHED).map((name) =>
        bin.sums[at + RAW[name]] / bin.rounds - bins[0].sums[at + RAW[name]] / bins[0].rounds || 0
      )
    );
  const { count } = new OverlapBins(settings.size);
  const temperatures = rungsAsked(settings).map((rung, place): TemperatureDigest => {
    const counts = progress.histogram.slice(place * count, (place + 1) * count);
    const mirror = isSymmetric ? counts.toReversed() : counts;
    return {
      moments: moments.map((rows) => rows[place]),
      drifts: offsets.map((_, instance) => driftsAt(instance * stretch + RAW_COLUMNS * place)),
      blocks: byBlock.map(({ plain }) => plain[place]),
      contrasts: isShared ? byBlock.map(({ contrast }) => contrast[place]) : [],
      histogram: counts.map((hits, bin) => (hits + mirror[bin]) / series.count),
      arrivals: traffic.arrivals.slice(rung * width, (rung + 1) * width),
    };
  });
  return {
    ...{ from, pair, isShared, isSettled, burnIn: end - rounds, rounds, temperatures },
    binRounds: bins.map((bin) => bin.rounds),
    swapRates: traffic.swaps.map((swaps) => swaps / (2 * width * series.count)),
  };
}
