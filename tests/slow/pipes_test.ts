// Models through pipes and links, and input beyond the limits.
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { fileId } from "../../lib/cli/distinct_files.ts";
import { gzipSync } from "node:zlib";
import { shellQuote } from "../../lib/study/slurm.ts";
import { parseModel, polynomial, readModel, regularGraph, writeModel } from "../../mod.ts";
import { contentOf } from "../support/arbitraries.ts";
import { assert, assertRefuses } from "../support/assert.ts";
import { ok, RRR, run, testInFolder } from "../support/command.ts";

const onLinux = { ignore: Deno.build.os !== "linux" };
const MODEL = "0 1 1\n1 2 1\n0 2 1\n";

function shell(cwd, script) {
  Deno.writeTextFileSync(join(cwd, "m.coo"), MODEL);
  const define = `rrr() { ${[Deno.execPath(), ...RRR].map(shellQuote).join(" ")} "$@"; }`;
  return run("bash", ["-o", "pipefail", "-ec", `${define}\n${script}`], { cwd });
}

testInFolder(
  "a model comes from a pipe, a process or shared memory, and goes to a pipe",
  async (folder) => {
    const scripts = [
      "rrr solve - --json < m.coo",
      "gzip < m.coo | rrr solve /dev/stdin --json",
      "rrr solve <(cat m.coo) --json",
      "rrr convert m.coo - --to dimod | rrr convert - - | rrr solve - --json",
      'f=$(mktemp -p /dev/shm); trap "rm $f" EXIT; rrr convert m.coo $f --to mtx >&2; rrr solve $f --json',
    ];
    for (const script of scripts) {
      assert.equal(JSON.parse(await ok(shell(folder, script))).objective, -1, script);
    }
    assert.match(
      await ok(shell(folder, "rrr generate sk --size 8 | rrr solve -")),
      /^standard input: coo, 8 var/,
    );
  },
  onLinux,
);

testInFolder(
  "a closed pipe ends quietly, and a full or endless device in one line",
  async (folder) => {
    for (const command of ["generate sk --size 900", "exact m.coo --beta 1", "solve --help"]) {
      const { code, stderr } = await shell(folder, `rrr ${command} | true`);
      assert.deepEqual([code, stderr], [0, ""], command);
    }
    const failures = [
      "solve m.coo > /dev/full",
      "generate sk --size 8 > /dev/full",
      "solve /dev/zero",
    ];
    for (const command of [...failures, "sample m.coo --beta 1 --trace t.csv > /dev/full"]) {
      const { code, stderr } = await shell(folder, `rrr ${command}`);
      assert.equal(code, 2, command);
      assert.match(stderr, /^error: [^\n]*\n$/);
    }
    assert.match(Deno.readTextFileSync(join(folder, "t.csv")), /^chain,/);
  },
  onLinux,
);

testInFolder("no output reaches the model or another output, by any name", async (folder) => {
  await ok(
    shell(folder, "ln -s m.coo link.csv; ln m.coo hard.csv; ln -s . here; ln -s new.svg ahead.csv"),
  );
  const commands = [
    "convert m.coo link.csv",
    "convert m.coo hard.csv",
    "convert link.csv here/m.coo",
    "convert - link.csv < m.coo",
    "convert m.coo - >> m.coo",
    "sample m.coo --beta 1 --trace link.csv",
    "sample m.coo --beta 1 --checkpoint hard.csv",
    "sample m.coo --beta 1 --trace here/new.svg --plot new.svg",
    "sample m.coo --beta 1 --trace ahead.csv --plot new.svg",
    "sample m.coo --beta 1 --trace out.csv > out.csv",
  ];
  for (const command of commands) {
    const { code, stderr } = await shell(folder, `rrr ${command}`);
    assert.deepEqual([code, Deno.readTextFileSync(join(folder, "m.coo"))], [2, MODEL], command);
    assert.match(stderr, /are one file/);
  }
}, onLinux);

testInFolder(
  "a model of many chunks reads back the same, in every format that is written",
  async (folder) => {
    const graph = regularGraph({ size: 40_000, degree: 3, couplings: "gaussian" });
    const named = polynomial(graph.terms(), {
      labels: graph.labels.map((site) => `é😀 "${site}",]`),
    });
    for (
      const [name, model] of [["a.coo.gz", graph], ["a.csv", named], ["a.json.gz", named], [
        "a.rrr",
        named,
      ]]
    ) {
      await writeModel(join(folder, name), model);
      assert.deepEqual(contentOf(await readModel(join(folder, name))), contentOf(model), name);
    }
    await assertRefuses(() => writeModel(join(folder, "a.coo.xz"), graph), /use .gz/);
    assert.match(
      (await writeModel(join(folder, "a.coo"), parseModel("a,b,-1"))).join(),
      /dimod reads only integer/,
    );
  },
);

/** `count` copies of a text between two others, as gzip. */
function repeated(before, text, count, after = "") {
  const block = gzipSync(text.repeat(1e6));
  return Buffer.concat([gzipSync(before), ...Array(count / 1e6).fill(block), gzipSync(after)]);
}

Deno.test("input beyond a limit is refused by naming it", async () => {
  const bombs = [
    [repeated("", "1 ", 2e7), /line 1: it has over 16777216 characters/],
    [repeated("", "\n", 2e8), /over 67108864 lines/],
    [repeated("0 1 1\n", "#\n", 1e7), /lines hold no data/],
    [repeated("", "x".repeat(30), 4e7), /over 1000 MB/],
    [repeated('{"info":', "[", 1e7), /over 64 deep/],
    [repeated("{", "(", 1e7), /over 64 deep/],
    [repeated('{"info":{"a":[', "{},", 2e7), /a value of over/],
    [repeated('{"variable_labels":[', "1,", 2e7), /at most 16777216 variables/],
    [repeated("{('", "x", 1e7), /Python dict/],
    [`${"x".repeat(16_001)} y 1`, /label can have at most 16000/],
  ];
  for (const [content, pattern] of bombs) await assertRefuses(() => parseModel(content), pattern);
});

// In quadratic time, any one of these would take hours.
Deno.test("a long line of any one kind comes to an end", () => {
  const starts = [
    "",
    "0 1 ",
    '"a",',
    "# offset",
    "c vartype=",
    "0 1 {'",
    "{(0,1):",
    '{"a":',
    "p cnf 1 1\n",
    "%%MatrixMarket",
  ];
  for (const start of starts) {
    for (const unit of [" ", "\r", ",", "1", "a", "=:", "a=b ", '"', " {", "\\", "-", "\t", "#"]) {
      try {
        assert.ok(parseModel(`${start}${unit.repeat(2e5)}x}\n0 1 1\n`).size >= 2);
      } catch (error) {
        assert.deepEqual(
          [error.name, error.message.length < 400],
          ["InputError", true],
          error.stack.slice(0, 500),
        );
      }
    }
  }
});

Deno.test("two files whose ids round to one double are still two", () => {
  const info = (ino, born) => ({ dev: 1, ino: Number(ino), size: 9, birthtime: new Date(born) });
  const large = 2n ** 60n;
  assert.notEqual(fileId(info(large, 1000)), fileId(info(large + 1n, 2000)));
  assert.equal(fileId(info(large, 1000)), fileId(info(large, 1000)));
  assert.equal(fileId(info(7n, 1000)), fileId(info(7n, 2000)));
});
