// Preloaded into a command, this makes its clock run 20 times as fast.
const now = performance.now.bind(performance);
performance.now = () => 20 * now();
