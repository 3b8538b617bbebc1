// The TypeScript side imports these enums too, and uses them to say which kernel it wants.

export enum SamplerId {
  Metropolis,
  Bkl,
  Wtm,
  Rrr,
  HeatBath,
}

/** What couples the replicas of a site, in an ensemble. */
export enum CouplingId {
  None,
  Trotter,
  Robust,
}

/** How the model is stored. Each layout has a class in fields/, or tables/sorted_sites.ts. */
export enum LayoutId {
  SortedSites,
  IntegerPairs,
  RealPairs,
  IntegerTerms,
  RealTerms,
  IntegerMatrix,
  RealMatrix,
  SignMatrix,
  Margins,
}

export enum AnnealerId {
  SimdBytes,
  SimdShorts,
  SimdFloats,
  MultiSpin,
  DenseBytes,
  DenseFloats,
}
