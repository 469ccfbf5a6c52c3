// Calls EfxPo: one instance by a unary call, or a file of them on a stream that resumes.
import console from 'node:console';
import { readFileSync } from 'node:fs';
import process from 'node:process';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import grpc from '@grpc/grpc-js';
import protoLoader from '@grpc/proto-loader';

/** @import { Writable } from 'node:stream' */
/** @import { ProtoGrpcType } from './types/allocation' */
/** @import { Allocation__Output } from './types/efxpo/v1/Allocation' */
/** @import { AllocationServiceClient } from './types/efxpo/v1/AllocationService' */
/** @import { Instance } from './types/efxpo/v1/Instance' */
/** @import { Result__Output } from './types/efxpo/v1/Result' */

const BATCH_INSTANCES = 256;
const MOST_FAILURES = 15;
const RETRY_ON = [grpc.status.UNAVAILABLE, grpc.status.CANCELLED]; // A proxy's reset comes as CANCELLED.

/** @param {string} address */
function connect(address) {
  // A Number is exact only up to 2^53, so 64-bit fields stay strings. Use BigInt to compute with them.
  const contract = protoLoader.loadSync(`${import.meta.dirname}/../../protos/efxpo/v1/allocation.proto`, {
    longs: String,
    enums: String,
    defaults: true,
  });
  const { efxpo } = /** @type {ProtoGrpcType} */ (/** @type {unknown} */ (grpc.loadPackageDefinition(contract)));
  // A result with many rows can pass the 4 MiB that a channel accepts by default.
  const options = { 'grpc.max_receive_message_length': -1 };
  return new efxpo.v1.AllocationService(address, grpc.credentials.createInsecure(), options);
}

/** @param {Instance[]} instances */
function* batches(instances) {
  for (let start = 0; start < instances.length; start += BATCH_INSTANCES) {
    yield { instances: instances.slice(start, start + BATCH_INSTANCES) };
  }
}

/**
 * Yields one result for each instance, in order.
 * @param {AllocationServiceClient} client
 * @param {Instance[]} instances
 * @returns {AsyncGenerator<Result__Output>}
 */
async function* solveStream(client, instances) {
  for (let done = 0, failures = 0; ; ) {
    const call = client.solveStream();
    // The pipe writes as fast as the server takes batches, while the loop below reads.
    Readable.from(batches(instances.slice(done))).pipe(/** @type {Writable} */ (call));
    try {
      for await (const { results } of call) {
        done += results.length;
        failures = 0;
        yield* results;
      }
      return;
    } catch (error) {
      const { code, details } = /** @type {grpc.ServiceError} */ (error);
      if (!RETRY_ON.includes(code) || ++failures === MOST_FAILURES) throw error;
      console.error(`resuming at instance ${done}: ${details}`);
      await sleep(Math.min(50 * 2 ** failures, 5000));
    } finally {
      call.cancel();
    }
  }
}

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

const [address, file] = process.argv.slice(2);
if (!address) {
  console.error('usage: node client.js HOST:PORT [FILE]');
  process.exit(2);
}

const client = connect(address);
try {
  if (file) {
    const lines = readFileSync(file, 'utf8').split('\n').filter((line) => line.trim());
    for await (const { id, allocation, error } of solveStream(client, lines.map((line) => JSON.parse(line)))) {
      console.log(JSON.stringify(id), error ? `${error.code}: ${error.message}` : describe(allocation));
    }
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
