// A study of one's own, to copy and change: deno task rrr exp experiments/cooling.ts
import { regularGraph, sample } from "@rrr/monte-carlo";
import { study } from "@rrr/monte-carlo/study";

export default study({
  name: "cooling",
  parameters: { size: [64, 256], beta: [0.2, 0.4, 0.6], degree: 3, instances: 8 },
  async measure({ size, degree, beta }, { seed, instanceSeed }) {
    const model = regularGraph({ size, degree, seed: instanceSeed });
    const { energy } = await sample(model, { beta, seed });
    return { energy: energy.mean / size };
  },
});
