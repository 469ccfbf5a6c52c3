// Times the Go example's streaming calls from arrays to each row's bundle. It is built with that example's calls.go.
package main

import (
	"bufio"
	"fmt"
	"log"
	"math/rand"
	"os"
	"strconv"
	"time"

	pb "efxpo/v1"
)

const agents = 10

func generate(count int) columns {
	random := rand.New(rand.NewSource(1))
	var in columns
	for i := 0; i < count; i++ {
		in.sizes = append(in.sizes, agents)
		in.firstSupplies = append(in.firstSupplies, uint64(10+random.Intn(41)))
		in.secondSupplies = append(in.secondSupplies, uint64(10+random.Intn(41)))
		for row := 0; row < agents; row++ {
			in.firstValues = append(in.firstValues, 1-random.Float64())
			in.secondValues = append(in.secondValues, 1-random.Float64())
		}
	}
	return in
}

func byStream(client pb.AllocationServiceClient, in columns) (bundles, error) {
	instances := make([]*pb.Instance, len(in.sizes))
	for i := range instances {
		from, to := i*agents, (i+1)*agents
		instances[i] = &pb.Instance{
			Supply: &pb.Bundle{First: in.firstSupplies[i], Second: in.secondSupplies[i]},
			Agents: &pb.Agents{FirstValues: in.firstValues[from:to], SecondValues: in.secondValues[from:to]},
		}
	}
	out := bundles{firsts: make([]uint64, len(in.firstValues)), seconds: make([]uint64, len(in.firstValues))}
	return out, solveStream(client, instances, func(i int, result *pb.Result) {
		for _, segment := range result.GetAllocation().Segments {
			for _, row := range segment.Rows {
				out.firsts[i*agents+int(row)] = segment.Bundle.First
				out.seconds[i*agents+int(row)] = segment.Bundle.Second
			}
		}
	})
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	client := pb.NewAllocationServiceClient(must(dial(os.Args[1])))
	in := generate(must(strconv.Atoi(os.Args[2])))
	calls := map[string]func(pb.AllocationServiceClient, columns) (bundles, error){
		"columns": solveColumns, "stream": byStream,
	}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		start := time.Now()
		out := must(calls[lines.Text()](client, in))
		elapsed := time.Since(start).Seconds()
		var sum uint64
		for row, first := range out.firsts {
			sum += uint64(row%1000+1) * (first + 3*out.seconds[row])
		}
		fmt.Println(elapsed/float64(len(in.sizes)), sum)
	}
}
