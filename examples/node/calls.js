// The two streaming calls of EfxPo, each resumed where it breaks.
import console from 'node:console';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import grpc from '@grpc/grpc-js';
import protoLoader from '@grpc/proto-loader';

/** @import { Writable } from 'node:stream' */
/** @import { ProtoGrpcType } from './types/allocation' */
/** @import { AllocationServiceClient } from './types/efxpo/v1/AllocationService' */
/** @import { Error__Output } from './types/efxpo/v1/Error' */
/** @import { Instance } from './types/efxpo/v1/Instance' */
/** @import { Result__Output } from './types/efxpo/v1/Result' */

const STREAM_BATCH = 256;
const COLUMNS_BATCH = 2048;
const MOST_FAILURES = 15;
// A proxy's reset comes as any of the last three.
const RESUME_ON = [grpc.status.UNAVAILABLE, grpc.status.CANCELLED, grpc.status.INTERNAL, grpc.status.UNKNOWN];

/** @param {string} address host:port, or https://host:port for TLS */
export function connect(address) {
  // A Number is exact only up to 2^53, so 64-bit fields stay strings. Use BigInt to compute with them.
  const contract = protoLoader.loadSync(`${import.meta.dirname}/../../protos/efxpo/v1/allocation.proto`, {
    longs: String,
    enums: String,
    defaults: true,
  });
  const { efxpo } = /** @type {ProtoGrpcType} */ (/** @type {unknown} */ (grpc.loadPackageDefinition(contract)));
  const credentials = address.startsWith('https://') ? grpc.credentials.createSsl() : grpc.credentials.createInsecure();
  // A result with many rows can pass the 4 MiB that a channel accepts by default. With a small window for replies,
  // a stream can lock up in HAProxy.
  const options = { 'grpc.max_receive_message_length': -1, 'grpc-node.flow_control_window': 16 << 20 };
  return new efxpo.v1.AllocationService(address.replace(/^https?:\/\//, ''), credentials, options);
}

/**
 * Streams until nothing is owed.
 * @template Request, Reply
 * @param {() => grpc.ClientDuplexStream<Request, Reply>} open
 * @param {() => Iterable<Request>} unanswered the requests for the instances that have no result yet
 * @param {(reply: Reply) => boolean} take uses a reply, and says whether results are still owed
 */
async function resume(open, unanswered, take) {
  for (let failures = 0, isOwed = true; isOwed; ) {
    const call = open();
    // The pipe writes as fast as the server takes requests, while the loop below reads.
    Readable.from(unanswered()).pipe(/** @type {Writable} */ (call));
    try {
      for await (const reply of call) [isOwed, failures] = [take(reply), 0];
      if (isOwed) throw Object.assign(new Error('the stream ended early'), { code: grpc.status.UNAVAILABLE });
    } catch (error) {
      const { code, message } = /** @type {grpc.ServiceError} */ (error);
      if (!RESUME_ON.includes(code) || ++failures === MOST_FAILURES) throw error;
      console.error(`resuming after ${message}`);
      await sleep(Math.min(50 * 2 ** failures, 5000));
    } finally {
      call.cancel();
    }
  }
}

/**
 * Hands one result for each instance to use, in order.
 * @param {AllocationServiceClient} client
 * @param {Instance[]} instances
 * @param {(result: Result__Output, index: number) => void} use
 */
export async function solveStream(client, instances, use) {
  let done = 0;
  function* unanswered() {
    for (let at = done; at < instances.length; at += STREAM_BATCH) {
      yield { instances: instances.slice(at, at + STREAM_BATCH) };
    }
  }
  if (instances.length === 0) return;
  await resume(() => client.solveStream(), unanswered, ({ results }) => {
    for (const result of results) {
      if (result.allocation?.guarantee === 'GUARANTEE_UNSPECIFIED' && needsGuarantee(instances[done])) {
        throw new Error('the server is too old for weights, caps, chores or a lottery, and ignored them');
      }
      use(result, done++);
    }
    return done < instances.length;
  });
}

/** @param {Instance} instance */
function needsGuarantee({ agents, rules }) {
  const lists = [agents?.weights, agents?.firstCaps, agents?.secondCaps, agents?.totalCaps];
  return lists.some((list) => list?.length) || rules?.chores || Number(rules?.lottery ?? 0) !== 0;
}

/**
 * Solves instances whose rows lie end to end, and gives each row's bundle. It needs a little-endian processor.
 * @param {AllocationServiceClient} client
 * @param {{ sizes: Uint32Array, firstSupplies: BigUint64Array, secondSupplies: BigUint64Array,
 *   firstValues: Float64Array, secondValues: Float64Array }} columns
 */
export async function solveColumns(client, { sizes, firstSupplies, secondSupplies, firstValues, secondValues }) {
  const [firsts, seconds] = [new BigUint64Array(firstValues.length), new BigUint64Array(firstValues.length)];
  /** @type {Map<number, Error__Output | null>} */
  const errors = new Map();
  let [done, doneRows] = [0, 0];
  function* unanswered() {
    for (let at = done, row = doneRows; at < sizes.length; at += COLUMNS_BATCH) {
      const end = at + COLUMNS_BATCH;
      const endRow = sizes.subarray(at, end).reduce((sum, size) => sum + size, row);
      yield {
        sizes: bytes(sizes.subarray(at, end)),
        firstSupplies: bytes(firstSupplies.subarray(at, end)),
        secondSupplies: bytes(secondSupplies.subarray(at, end)),
        firstValues: bytes(firstValues.subarray(row, endRow)),
        secondValues: bytes(secondValues.subarray(row, endRow)),
      };
      row = endRow;
    }
  }
  if (sizes.length === 0) return { firsts, seconds, errors };
  await resume(() => client.solveColumns(), unanswered, (reply) => {
    const segments = new Uint32Array(aligned(reply.rowSegments));
    const [first, second] = [reply.firsts, reply.seconds].map((column) => new BigUint64Array(aligned(column)));
    for (let i = 0; i < segments.length; i++) {
      firsts[doneRows + i] = first[segments[i]];
      seconds[doneRows + i] = second[segments[i]];
    }
    for (const { instance, error } of reply.errors) errors.set(done + instance, error);
    [done, doneRows] = [done + reply.instanceCount, doneRows + segments.length];
    return done < sizes.length;
  });
  return { firsts, seconds, errors };
}

/** @param {ArrayBufferView} numbers */
const bytes = (numbers) => new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);

/** A typed array must start at a multiple of its width, and a field of a reply need not. @param {Uint8Array} field */
const aligned = (field) => new Uint8Array(field).buffer;
