// Shared with the TypeScript side, which says in these terms which kernel it wants.

export enum SamplerId {
  Metropolis,
  Bkl,
  Wtm,
  Rrr,
  HeatBath,
}

export enum CouplingId {
  None,
  Ring,
  Star,
}

export enum LayoutId {
  Ladder,
  WholePairs,
  RealPairs,
  WholeTerms,
  RealTerms,
  WholeMatrix,
  RealMatrix,
  Signs,
}

export enum AnnealerId {
  SimdBytes,
  SimdShorts,
  SimdFloats,
  MultiSpin,
  DenseBytes,
  DenseFloats,
}
