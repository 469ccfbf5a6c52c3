// Calls EfxPo: one instance by a unary call, a file of them on a stream, or a few as columns.
import console from 'node:console';
import { readFileSync } from 'node:fs';
import process from 'node:process';
import { promisify } from 'node:util';
import { connect, solveColumns, solveStream } from './calls.js';

/** @import { Allocation__Output } from './types/efxpo/v1/Allocation' */

/**
 * Says who gets what, by row. A cohort can be in several segments.
 * @param {Allocation__Output | null | undefined} allocation
 */
function describe(allocation) {
  return (allocation?.segments ?? [])
    .flatMap(({ bundle, rows, rowCounts }) => rows.map((row, i) => ({ row, count: rowCounts[i] ?? '1', bundle })))
    .sort((a, b) => a.row - b.row)
    .map(({ row, count, bundle }) => `row ${row}: ${count} x (${bundle?.first}, ${bundle?.second})`)
    .join('; ');
}

const [address, what] = process.argv.slice(2);
if (!address) {
  console.error('usage: node client.js HOST:PORT [FILE | --columns]');
  process.exit(2);
}

const client = connect(address);
try {
  if (what === '--columns') {
    const { firsts, seconds, errors } = await solveColumns(client, {
      sizes: Uint32Array.of(2, 1, 2),
      firstSupplies: BigUint64Array.of(2n, 1n, 3n),
      secondSupplies: BigUint64Array.of(2n, 1n, 3n),
      firstValues: Float64Array.of(1, 1, -1, 1, 1),
      secondValues: Float64Array.of(10, 9, 1, 10, 9),
    });
    firsts.forEach((first, row) => console.log(`row ${row}: (${first}, ${seconds[row]})`));
    errors.forEach((error, instance) => console.log(`instance ${instance}: ${error?.message}`));
  } else if (what) {
    const lines = readFileSync(what, 'utf8').split('\n').filter((line) => line.trim());
    await solveStream(client, lines.map((line) => JSON.parse(line)), ({ id, allocation, error }) => {
      console.log(JSON.stringify(id), error ? `${error.code}: ${error.message}` : describe(allocation));
    });
  } else {
    const instance = { supply: { first: '2', second: '2' }, agents: { firstValues: [1, 1], secondValues: [10, 9] } };
    const reply = await promisify(client.solve.bind(client))({ instance });
    console.log(describe(reply?.allocation));
  }
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
} finally {
  client.close();
}
