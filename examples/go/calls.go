// The two streaming calls of EfxPo, each resumed where it breaks.

package main

import (
	"context"
	"encoding/binary"
	"io"
	"log"
	"math"
	"strings"
	"time"
	"unsafe"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/status"

	pb "efxpo/v1"
)

const (
	streamBatch  = 256
	columnsBatch = 2048
	mostFailures = 15
)

// A proxy's reset comes as any of the last three.
var resumeOn = map[codes.Code]bool{
	codes.Unavailable: true, codes.Canceled: true, codes.Internal: true, codes.Unknown: true,
}

// dial takes host:port, or https://host:port for TLS.
func dial(address string) (*grpc.ClientConn, error) {
	security := grpc.WithInsecure()
	if strings.HasPrefix(address, "https://") {
		security = grpc.WithTransportCredentials(credentials.NewTLS(nil))
	}
	// A result with many rows can pass the 4 MiB that a connection accepts by default.
	anySize := grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32))
	// With a small window for replies, a stream can lock up in HAProxy.
	const window = 16 << 20
	target := strings.TrimPrefix(strings.TrimPrefix(address, "https://"), "http://")
	return grpc.Dial(target, security, anySize, grpc.WithInitialWindowSize(window), grpc.WithInitialConnWindowSize(window))
}

type stream[Request, Reply any] interface {
	Send(Request) error
	CloseSend() error
	Recv() (Reply, error)
}

// call is one pass over count instances, in batches of at most batch.
type call[Request, Reply any] struct {
	count, batch int
	open         func(context.Context) (stream[Request, Reply], error)
	request      func(from, to int) Request
	take         func(reply Reply, from int) (answered int, err error)
}

// run opens streams until every instance is answered.
func (c call[Request, Reply]) run() error {
	for done, failures := 0, 0; done < c.count; {
		next, err := c.once(done)
		if next > done {
			done, failures = next, 0
		}
		if err != nil {
			if failures++; !resumeOn[status.Code(err)] || failures == mostFailures {
				return err
			}
			log.Printf("resuming after %v", err)
			time.Sleep(time.Duration(math.Min(float64(int(50)<<failures), 5000)) * time.Millisecond)
		}
	}
	return nil
}

// once reads replies while a goroutine writes requests. It returns how many instances are then answered.
func (c call[Request, Reply]) once(done int) (int, error) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	s, err := c.open(ctx)
	if err != nil {
		return done, err
	}
	go func(from int) {
		defer s.CloseSend()
		for ; from < c.count; from += c.batch {
			if s.Send(c.request(from, int(math.Min(float64(from+c.batch), float64(c.count))))) != nil {
				return // Recv has the reason.
			}
		}
	}(done)
	for {
		reply, err := s.Recv()
		if err == io.EOF && done == c.count {
			return done, nil
		} else if err != nil {
			return done, err // An early io.EOF counts as Unknown.
		}
		answered, err := c.take(reply, done)
		if done += answered; err != nil {
			return done, err
		}
	}
}

// solveStream hands one result for each instance to use, in order.
func solveStream(client pb.AllocationServiceClient, instances []*pb.Instance, use func(int, *pb.Result)) error {
	return call[*pb.SolveStreamRequest, *pb.SolveStreamResponse]{
		count: len(instances), batch: streamBatch,
		open: func(ctx context.Context) (stream[*pb.SolveStreamRequest, *pb.SolveStreamResponse], error) {
			return client.SolveStream(ctx)
		},
		request: func(from, to int) *pb.SolveStreamRequest {
			return &pb.SolveStreamRequest{Instances: instances[from:to]}
		},
		take: func(reply *pb.SolveStreamResponse, from int) (int, error) {
			for i, result := range reply.Results {
				if a := result.GetAllocation(); a != nil && a.Guarantee == 0 && needsGuarantee(instances[from+i]) {
					return i, status.Error(codes.Unimplemented,
						"the server is too old for weights, caps, chores or a lottery, and ignored them")
				}
				use(from+i, result)
			}
			return len(reply.Results), nil
		},
	}.run()
}

func needsGuarantee(instance *pb.Instance) bool {
	a := instance.Agents
	return len(a.Weights)+len(a.FirstCaps)+len(a.SecondCaps)+len(a.TotalCaps) > 0 ||
		instance.Rules.GetChores() || instance.Rules.GetLottery() != 0
}

// columns are instances whose rows lie end to end.
type columns struct {
	sizes                         []uint32
	firstSupplies, secondSupplies []uint64
	firstValues, secondValues     []float64
}

// bundles are each row's goods, and the errors of the instances that have none.
type bundles struct {
	firsts, seconds []uint64
	errors          []*pb.InstanceError
}

// solveColumns needs a little-endian processor.
func solveColumns(client pb.AllocationServiceClient, in columns) (bundles, error) {
	firstRows := make([]int, len(in.sizes)+1)
	for i, size := range in.sizes {
		firstRows[i+1] = firstRows[i] + int(size)
	}
	out := bundles{firsts: make([]uint64, len(in.firstValues)), seconds: make([]uint64, len(in.firstValues))}
	err := call[*pb.SolveColumnsRequest, *pb.SolveColumnsResponse]{
		count: len(in.sizes), batch: columnsBatch,
		open: func(ctx context.Context) (stream[*pb.SolveColumnsRequest, *pb.SolveColumnsResponse], error) {
			return client.SolveColumns(ctx)
		},
		request: func(from, to int) *pb.SolveColumnsRequest {
			return &pb.SolveColumnsRequest{
				Sizes:          bytesOf(in.sizes[from:to]),
				FirstSupplies:  bytesOf(in.firstSupplies[from:to]),
				SecondSupplies: bytesOf(in.secondSupplies[from:to]),
				FirstValues:    bytesOf(in.firstValues[firstRows[from]:firstRows[to]]),
				SecondValues:   bytesOf(in.secondValues[firstRows[from]:firstRows[to]]),
			}
		},
		take: func(reply *pb.SolveColumnsResponse, from int) (int, error) {
			for at, row := 0, firstRows[from]; at < len(reply.RowSegments); at, row = at+4, row+1 {
				segment := binary.LittleEndian.Uint32(reply.RowSegments[at:])
				out.firsts[row] = binary.LittleEndian.Uint64(reply.Firsts[8*segment:])
				out.seconds[row] = binary.LittleEndian.Uint64(reply.Seconds[8*segment:])
			}
			for _, bad := range reply.Errors {
				bad.Instance += uint32(from)
				out.errors = append(out.errors, bad)
			}
			return int(reply.InstanceCount), nil
		},
	}.run()
	return out, err
}

// bytesOf shows numbers as bytes, without a copy.
func bytesOf[T uint32 | uint64 | float64](numbers []T) []byte {
	if len(numbers) == 0 {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(&numbers[0])), len(numbers)*int(unsafe.Sizeof(numbers[0])))
}
