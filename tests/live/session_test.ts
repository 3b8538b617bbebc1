import { Session } from "../../lib/live/session.ts";
import { assert, assertRefuses } from "../support/assert.ts";

Deno.test("a session keeps its model when a file is bad, and stops a search with what it has", async () => {
  const session = new Session(), open = (text) => session.open(new File([text], "m.csv"), {});
  await assertRefuses(() => session.solve({ time: 1 }), /no model yet/);
  assert.match((await open("<a>,b,-2\nb,c,1\n")).description, /^m\.csv: csv, 3 variables/);
  await assertRefuses(() => open("a,b,1\nb,c,x\n"), /^Cannot read m\.csv, line 2/);
  await assertRefuses(
    () => session.open({ name: "big", size: 2e9 }, {}),
    /^Cannot read big: .*1000 MB/,
  );
  const folder = { name: "d", size: 0, arrayBuffer: () => Promise.reject(new DOMException()) };
  await assertRefuses(() => session.open(folder, {}), /^Cannot read d: it is a folder/);
  const pending = session.solve({ time: 1000, maximize: true });
  setTimeout(() => session.stop(), 50);
  const { html, json } = await pending;
  assert.equal(JSON.parse(json).objective, 3);
  assert.match(html, /&#60;a&#62;=/);
});

Deno.test("a session races the samplers on a perceptron in each of its scenes", async () => {
  const patterns = [[1, 1, -1, 1], [1, -1, -1, 1], [-1, 1, -1, 1]], session = new Session();
  const head = { format: "rrr-model", version: 3, objective: "misclassified patterns" };
  const file = new File([JSON.stringify({ ...head, patterns })], "p.rrr");
  for (const scene of (await session.open(file, {})).scenes) {
    session.begin({ ...scene, seed: 1 });
    const { standings } = session.advance();
    assert.deepEqual(standings.map(({ sampler }) => sampler), scene.samplers);
  }
  assert.equal(JSON.parse((await session.solve({ time: 10 })).json).objective, 0);
});
