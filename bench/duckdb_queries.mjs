// Times queries in DuckDB. Standard input is a Request; standard output has a Timing for each query.
/* eslint-env node */
// @ts-ignore: Node's types are not installed.
import {readFileSync} from "fs";
// @ts-ignore
import {createRequire} from "module";

/** @typedef {{modules: string, setup: string, queries: string[], runs: number}} Request */
/** @typedef {{rows: string[][], milliseconds: number[]}} Timing */

/** @type {Request} */
const {modules, setup, queries, runs} = JSON.parse(readFileSync(0, "utf8"));
const {DuckDBInstance} = createRequire(`${modules}/`)("@duckdb/node-api");

/** @returns {Promise<Timing[]>} */
async function timeAll() {
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(setup);
  const timings = [];
  for (const query of queries) {
    const milliseconds = [];
    for (let run = 0; run < runs; run++) {
      const start = performance.now();
      await connection.run(query);
      milliseconds.push(performance.now() - start);
    }
    timings.push({rows: await (await connection.run(query)).getRows(), milliseconds});
  }
  return timings;
}

timeAll().then((timings) => console.log(JSON.stringify(timings)));
