package bench

import human "github.com/dustin/go-humanize" //nolint:misspell // the name of the module

// scale chooses the data of every row.
type scale struct {
	uniform, local, depots, taxi, large workload
	// counts are package counts in rising order. The last is ten times uniform's.
	counts []int
	// batchTrips is enough that a batch is mostly searching.
	batchTrips int
	blocks     int
}

// network is a file in the folder roads.
type network struct{ name, file string }

// table is the first rows of a file in the folder workloads. Random pairs of nodes
// make up for the rows that the file lacks, or for the file if there is none.
type table struct {
	file string
	rows int
}

type workload struct {
	network
	kind            string
	packages, trips table
}

func (w workload) String() string {
	return w.name + ", " + human.Comma(int64(w.packages.rows)) + " " + w.kind
}

func (w workload) withPackages(count int) workload {
	w.packages.rows = count
	return w
}

func fullScale() scale {
	bay, far := network{"Bay Area", "USA-road-d.BAY.gr.gz"}, table{"bay-trips-far.csv", 1000}
	return scale{
		uniform: workload{bay, "uniform, far trips", table{"bay-packages-uniform.csv.gz", 100_000}, far},
		local:   workload{bay, "local, near trips", table{"bay-packages-local.csv.gz", 100_000}, table{"bay-trips-near.csv", 1000}},
		depots:  workload{bay, "at depots, far trips", table{"bay-packages-depots.csv.gz", 100_000}, far},
		taxi: workload{
			network{"New York", "USA-road-d.NY.gr.gz"}, "taxi rides",
			table{"ny-packages-taxi.csv.gz", 47_904}, table{"ny-trips-taxi.csv", 1000},
		},
		large: workload{
			network{"1.5M nodes (synthetic weights)", "NE-topology.xz"}, "uniform, far trips",
			table{rows: 100_000}, table{rows: 1000},
		},
		counts:     []int{10, 100, 1000, 10_000, 100_000, 1_000_000},
		batchTrips: 40_000,
		blocks:     9,
	}
}

// smallScale has Rome stand in for every network.
func smallScale() scale {
	rome := workload{network{"Rome", "rome99.gr.gz"}, "uniform", table{"rome-packages.csv", 1000}, table{"rome-trips.csv", 1000}}
	drawn := workload{rome.network, "drawn at random", table{rows: 1000}, table{rows: 1000}}
	return scale{
		uniform: rome, local: rome, depots: rome, taxi: rome, large: drawn,
		counts: []int{10, 100, 1000, 10_000}, batchTrips: 2000, blocks: 2,
	}
}
