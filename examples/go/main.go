// Calls EfxPo: one instance by a unary call, a file of them on a stream, or a few as columns.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"sort"
	"strings"
	"time"

	"google.golang.org/protobuf/encoding/protojson"

	pb "efxpo/v1"
)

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
	return solveStream(client, instances, func(_ int, result *pb.Result) {
		if failure := result.GetError(); failure != nil {
			fmt.Printf("%q %v: %s\n", result.Id, failure.Code, failure.Message)
		} else {
			fmt.Printf("%q %s\n", result.Id, describe(result.GetAllocation()))
		}
	})
}

func solveFew(client pb.AllocationServiceClient) error {
	out, err := solveColumns(client, columns{
		sizes:          []uint32{2, 1, 2},
		firstSupplies:  []uint64{2, 1, 3},
		secondSupplies: []uint64{2, 1, 3},
		firstValues:    []float64{1, 1, -1, 1, 1},
		secondValues:   []float64{10, 9, 1, 10, 9},
	})
	if err != nil {
		return err
	}
	for row, first := range out.firsts {
		fmt.Printf("row %d: (%d, %d)\n", row, first, out.seconds[row])
	}
	for _, bad := range out.errors {
		fmt.Printf("instance %d: %s\n", bad.Instance, bad.Error.Message)
	}
	return nil
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: go run . HOST:PORT [FILE | --columns]")
	}
	conn, err := dial(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	defer conn.Close()

	client := pb.NewAllocationServiceClient(conn)
	switch {
	case len(os.Args) == 2:
		err = solveOne(client)
	case os.Args[2] == "--columns":
		err = solveFew(client)
	default:
		err = solveFile(client, os.Args[2])
	}
	if err != nil {
		log.Fatal(err)
	}
}
