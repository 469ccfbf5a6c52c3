// Times the Node example's streaming calls from arrays to each row's bundle.
import console from 'node:console';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { createInterface } from 'node:readline';
import { connect, solveColumns, solveStream } from '../../examples/node/calls.js';

const AGENTS = 10;
const client = connect(process.argv[2]);
const count = Number(process.argv[3]);

let state = 1;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
const supplies = () => BigUint64Array.from({ length: count }, () => BigInt(10 + Math.floor(41 * random())));
const values = () => Float64Array.from({ length: count * AGENTS }, random);
const columns = {
  sizes: new Uint32Array(count).fill(AGENTS),
  firstSupplies: supplies(),
  secondSupplies: supplies(),
  firstValues: values(),
  secondValues: values(),
};

/**
 * A message takes only plain arrays.
 * @param {Float64Array} column
 * @param {number} instance
 */
function rowsOf(column, instance) {
  const rows = [];
  for (let row = 0; row < AGENTS; row++) rows.push(column[instance * AGENTS + row]);
  return rows;
}

async function byStream() {
  const instances = Array.from({ length: count }, (_, i) => ({
    supply: { first: Number(columns.firstSupplies[i]), second: Number(columns.secondSupplies[i]) },
    agents: { firstValues: rowsOf(columns.firstValues, i), secondValues: rowsOf(columns.secondValues, i) },
  }));
  const [firsts, seconds] = [new BigUint64Array(count * AGENTS), new BigUint64Array(count * AGENTS)];
  await solveStream(client, instances, ({ allocation }, i) => {
    for (const { bundle, rows } of allocation?.segments ?? []) {
      const [first, second] = [BigInt(bundle?.first ?? 0), BigInt(bundle?.second ?? 0)];
      for (const row of rows) {
        firsts[i * AGENTS + row] = first;
        seconds[i * AGENTS + row] = second;
      }
    }
  });
  return { firsts, seconds };
}

for await (const call of createInterface({ input: process.stdin })) {
  const start = performance.now();
  const { firsts, seconds } = await (call === 'columns' ? solveColumns(client, columns) : byStream());
  const elapsed = (performance.now() - start) / 1000;
  const sum = firsts.reduce((sum, first, row) => sum + ((row % 1000) + 1) * Number(first + 3n * seconds[row]), 0);
  console.log(elapsed / count, sum);
}
client.close();
