// The words of results/index.html. They say what is asked; the verdicts come from the runs.

const INTRODUCTION = [
  "When a spin model is cold, the Metropolis algorithm spends nearly all its time proposing flips that it then " +
  "rejects. Rejection-free methods, such as BKL and the waiting-time method (WTM), go straight to the next flip. But " +
  "they must know the rate of every spin at all times, and that is cheap only where each spin has few neighbours.",
  "Carlo Baldassi's reduced-rejection-rate method (RRR) picks a spin as BKL would, and then accepts or rejects it as " +
  "Metropolis would. The pick therefore need not be exact: it can heed only the sparse, stiff part of the energy, " +
  "and leave the rest to the acceptance. The paper (https://arxiv.org/abs/1608.05899) argues " +
  "that this costs little on sparse graphs, and gains much on dense models that are made of coupled copies.",
  "This page is an independent check. The samplers were written afresh, the paper's studies were run again, and each " +
  "of its claims was turned into bounds on measured numbers. You can also race the samplers yourself.",
];

const OF_STUDY = {
  sparse:
    "The rejection-free methods are at home on a sparse graph, so here RRR has only to keep up with them. " +
    "Each sampler starts from random spins, and the lower its energy after the same time, the better. A glass " +
    "this cold does not reach equilibrium, which the overlaps show.",
  quantum:
    "A quantum spin in a transverse field becomes a ring of M classical copies. More copies make the picture " +
    "more exact, but also tie them more tightly, until Metropolis hardly moves. Every spin feels every other, which " +
    "rules out BKL. RRR picks its flips from the rings alone.",
  robust:
    "The robust ensemble couples replicas of a model so that they favour wide minima. The coupling γ is again " +
    "stiff and sparse, on top of a dense model, and again RRR picks its flips from the stiff part.",
  spectral:
    "On a few spins, a sampler's whole transition matrix can be written down. Its spectral gap says how fast " +
    "the chain forgets its start, per attempt, with no clock and no noise from sampling. Larger is faster.",
  remarks:
    "The paper mentions three more findings without showing data: on the rejection-free methods in the " +
    "quantum model, on other sparse models, and on rounding the couplings. Here they are measured.",
  conclusions:
    "The paper ends with a promise: RRR should pay on any model in which a few strong couplings dominate many weak " +
    "ones. Here it picks its flips from the strong couplings alone, and races Metropolis down to a given energy. " +
    "The paper also expects the method to carry over to Potts variables, which have more than two states.",
  annealing:
    "The paper samples at one temperature. This study is our own: does RRR also help an optimiser, which " +
    "changes the temperature, the field or the coupling as it goes?",
  transitions:
    "This one is ours too, and checks the program against known physics: curves for different sizes " +
    "should cross at the critical point, which is known exactly for the square ferromagnet, and closely for the cubic glass.",
};

export function storyOf(study: keyof typeof OF_STUDY): string[] {
  return [...INTRODUCTION, OF_STUDY[study]];
}
