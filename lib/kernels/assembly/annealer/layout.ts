// Sizes that the annealing kernels share.

/** The size of a v128. */
export const VECTOR_BYTES = 16;
/** The number of SIMD replicas, and of the variates in a row of the `ExponentialPool`. */
export const LANES = 16;
/** A sweep takes its variates from the pool for at most this many sites at a time. */
export const SITES_PER_BLOCK = 256;
