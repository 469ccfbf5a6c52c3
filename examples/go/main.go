// Calls EfxPo: one instance by a unary call, or a file of them on a stream that resumes.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"sort"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	pb "efxpo/v1"
)

const (
	batchInstances = 256
	mostFailures   = 15
)

// solveStream hands one result for each instance to use, in order.
func solveStream(client pb.AllocationServiceClient, instances []*pb.Instance, use func(*pb.Result)) error {
	for done, failures := 0, 0; ; {
		err := streamOnce(client, instances[done:], func(result *pb.Result) {
			done, failures = done+1, 0
			use(result)
		})
		// A proxy's reset comes as Canceled.
		retry := status.Code(err) == codes.Unavailable || status.Code(err) == codes.Canceled
		if failures++; !retry || failures == mostFailures {
			return err
		}
		log.Printf("resuming at instance %d: %v", done, err)
		time.Sleep(time.Duration(math.Min(float64(int(50)<<failures), 5000)) * time.Millisecond)
	}
}

// streamOnce reads results while a goroutine writes batches.
func streamOnce(client pb.AllocationServiceClient, instances []*pb.Instance, use func(*pb.Result)) error {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	stream, err := client.SolveStream(ctx)
	if err != nil {
		return err
	}
	go func() {
		defer stream.CloseSend()
		for len(instances) > 0 {
			batch := instances
			if len(batch) > batchInstances {
				batch = batch[:batchInstances]
			}
			if stream.Send(&pb.SolveStreamRequest{Instances: batch}) != nil {
				return // Recv has the reason.
			}
			instances = instances[len(batch):]
		}
	}()
	for {
		reply, err := stream.Recv()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		for _, result := range reply.Results {
			use(result)
		}
	}
}

// describe says who gets what, by row. A cohort can be in several segments.
func describe(allocation *pb.Allocation) string {
	type share struct {
		row    uint32
		count  uint64
		bundle *pb.Bundle
	}
	var shares []share
	for _, segment := range allocation.Segments {
		for i, row := range segment.Rows {
			count := uint64(1)
			if len(segment.RowCounts) > 0 {
				count = segment.RowCounts[i]
			}
			shares = append(shares, share{row, count, segment.Bundle})
		}
	}
	sort.SliceStable(shares, func(i, j int) bool { return shares[i].row < shares[j].row })
	texts := make([]string, len(shares))
	for i, s := range shares {
		texts[i] = fmt.Sprintf("row %d: %d x (%d, %d)", s.row, s.count, s.bundle.First, s.bundle.Second)
	}
	return strings.Join(texts, "; ")
}

func solveOne(client pb.AllocationServiceClient) error {
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	reply, err := client.Solve(ctx, &pb.SolveRequest{Instance: &pb.Instance{
		Supply: &pb.Bundle{First: 2, Second: 2},
		Agents: &pb.Agents{FirstValues: []float64{1, 1}, SecondValues: []float64{10, 9}},
	}})
	if err == nil {
		fmt.Println(describe(reply.Allocation))
	}
	return err
}

func solveFile(client pb.AllocationServiceClient, path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var instances []*pb.Instance
	for i, line := range strings.Split(string(text), "\n") {
		if strings.TrimSpace(line) == "" {
			continue
		}
		instance := &pb.Instance{}
		if err := protojson.Unmarshal([]byte(line), instance); err != nil {
			return fmt.Errorf("%s, line %d: %w", path, i+1, err)
		}
		instances = append(instances, instance)
	}
	return solveStream(client, instances, func(result *pb.Result) {
		if failure := result.GetError(); failure != nil {
			fmt.Printf("%q %v: %s\n", result.Id, failure.Code, failure.Message)
		} else {
			fmt.Printf("%q %s\n", result.Id, describe(result.GetAllocation()))
		}
	})
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: go run . HOST:PORT [FILE]")
	}
	// A result with many rows can pass the 4 MiB that a connection accepts by default.
	anySize := grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32))
	conn, err := grpc.Dial(os.Args[1], grpc.WithInsecure(), anySize)
	if err != nil {
		log.Fatal(err)
	}
	defer conn.Close()

	client := pb.NewAllocationServiceClient(conn)
	if len(os.Args) > 2 {
		err = solveFile(client, os.Args[2])
	} else {
		err = solveOne(client)
	}
	if err != nil {
		log.Fatal(err)
	}
}
