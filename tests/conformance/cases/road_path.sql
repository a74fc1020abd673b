-- road_path lists a shortest route.
--@ include town.sql

SELECT * FROM road_path(1, 4);
--> 1, 1, 12, 10.0, 0.0
--> 2, 2, 23, 10.0, 10.0
--> 3, 3, 34, 10.0, 20.0
--> 4, 4, -1, 0.0, 30.0
SELECT edge, agg_cost FROM road_path WHERE s = 3 AND t = '2' AND metric = 'duration' ORDER BY seq DESC;
--> -1, 4.0
--> 52, 2.0
--> 35, 0.0
SELECT * FROM road_path(9, 9);
--> 1, 9, -1, 0.0, 0.0
SELECT * FROM road_path(6, 4);
SELECT * FROM road_path(NULL, 4);

SELECT trips.id, count(p.node), sum(p.cost) FROM trips LEFT JOIN road_path(source, target) p GROUP BY trips.id;
--> 1, 4, 30.0
--> 2, 4, 30.0
--> 3, 0, NULL
--> 4, 2, 3.0
--> 5, 0, NULL
SELECT p.node FROM find_package(1, 4, 3) f, road_path(f.pickup, f.dropoff) p WHERE f.rank = 3;
--> 5
--> 3

BEGIN;
UPDATE road_edges SET closed = 1 WHERE id = 23;
SELECT edge FROM road_path(2, 3);
--> 25
--> 53
--> -1
ROLLBACK;
SELECT edge FROM road_path(2, 3);
--> 23
--> -1

-- The cheaper of parallel edges is taken, and a circle of no cost is not.
INSERT INTO road_edges (id, source, target, distance) VALUES (100, 2, 3, 9.5), (101, 2, 2, 0), (102, 2, 9, 0), (103, 9, 2, 0);
SELECT edge, cost FROM road_path(2, 3);
--> 100, 9.5
--> -1, 0.0

SELECT * FROM road_path(1, 99);
--! road_path: t = 99 is not in road_nodes
SELECT * FROM road_path(1.5, 4);
--! road_path: s = 1.5 is not an integer
SELECT * FROM road_path(1, 4, 'duration');
--! road_path: ...edge 100...
