import { Tables } from "../../lib/study/tables.ts";

/** Energies that fall by 1 per doubling of time, offset by instance and by noise. */
export function race({ slowdown, noise, random }) {
  const traces = Array.from(
    { length: 20 },
    (_, instance) => ({ instance, offset: random.normal() }),
  )
    .flatMap(({ instance, offset }) =>
      ["metropolis", "rrr"].map((sampler) => {
        const shift = offset + noise * random.normal(), scale = sampler === "rrr" ? 1 : slowdown;
        const points = Array.from(
          { length: 16 },
          (_, k) => ({ seconds: scale * 2 ** k, energy: shift + 8 - k }),
        );
        return { labels: { sampler, instance }, points };
      })
    );
  return new Tables(traces, { level: 0 });
}
