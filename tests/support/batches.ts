import { stream } from "../../lib/base/random.ts";

/**
 * Means and errors from 40 long batches, independently of lib/stats. Samples are `gap` attempts
 * apart on average, at random, since some chains have period two.
 */
export function measureInBatches(chain, { samples, gap }) {
  const random = stream("batches"), batches = 40;
  const rows = Array.from({ length: batches + 1 }, () => {
    const { attempts, moves } = chain;
    let energy = 0, magnetization = 0;
    for (let k = 0; k < samples; k++) {
      chain.advance(1 + random.below(2 * gap));
      energy += chain.energy / samples;
      magnetization += chain.magnetization / samples;
    }
    return {
      energy,
      magnetization,
      acceptance: (chain.moves - moves) / (chain.attempts - attempts),
    };
  }).slice(1);
  const estimate = (key) => {
    const mean = rows.reduce((sum, row) => sum + row[key], 0) / batches;
    const squares = rows.reduce((sum, row) => sum + (row[key] - mean) ** 2, 0);
    return { mean, error: Math.sqrt(squares / batches / (batches - 1)) };
  };
  return {
    energy: estimate("energy"),
    magnetization: estimate("magnetization"),
    acceptance: estimate("acceptance"),
  };
}
