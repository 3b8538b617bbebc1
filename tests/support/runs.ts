export const timeless = ({ seconds: _, ...rest }) => rest;

export const once = { seed: 1, jobs: 1 };
