/** The release. Do not edit this line: `deno task page` generates it from deno.json. */
export const VERSION = "0.3.0";

/**
 * The version of what a seed gives: instances, chains and searches. Cached runs are kept under it,
 * so they outlive every change that leaves it alone. tests/streams_test.ts says when it must rise.
 */
export const STREAM_VERSION = 4;
