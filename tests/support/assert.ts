// The only module that knows the assertion library, so that moving to @std/assert is one edit.
import assert from "node:assert/strict";
import { InputError } from "../../lib/base/errors.ts";

export { assert };

export function assertClose(actual, expected, tolerance, label = "") {
  assert.ok(
    Math.abs(actual - expected) <= tolerance,
    `${label}: ${actual} is not within ${tolerance} of ${expected}`,
  );
}

/** Over a thousand values are checked, so a right sampler needs this many standard errors. */
export const SIGMAS = 5;

export function assertAgrees({ mean, error }, expected, label = "") {
  assertClose(mean, expected, SIGMAS * error + 1e-9, label);
}

/** The call must end in a one-line InputError that matches. */
export async function assertRefuses(call, pattern) {
  await assert.rejects(async () => await call(), (error) => {
    assert.ok(error instanceof InputError, `not an InputError: ${error.stack}`);
    assert.match(error.message, pattern);
    assert.doesNotMatch(error.message, /\n/);
    return true;
  }, `no refusal like ${pattern}`);
}
