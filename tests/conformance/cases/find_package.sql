--@ include town.sql

-- Ties go to the lower id. Packages 5 and 6 have a leg without a route.
SELECT * FROM find_package(1, 4, 10);
--> 1, 1, 2, 3, 0.0, 30.0, 30.0, 10.0, 10.0, 10.0
--> 2, 4, 1, 4, 0.0, 30.0, 30.0, 0.0, 30.0, 0.0
--> 3, 2, 5, 3, 5.0, 35.0, 30.0, 17.0, 8.0, 10.0
--> 4, 3, 3, 2, 20.0, 50.0, 30.0, 20.0, 10.0, 20.0

SELECT rank, package_id, pickup, dropoff, detour, total, direct, to_pickup, delivery, from_dropoff
FROM find_package(4, 1, 2) WHERE rank = 2;
--> 2, 2, 5, 3, 16.0, 46.0, 30.0, 18.0, 8.0, 20.0

-- A round trip.
SELECT package_id, detour, direct FROM find_package(2, 2, -1);
--> 1, 20.0, 0.0
--> 3, 20.0, 0.0
--> 2, 25.0, 0.0
--> 4, 60.0, 0.0

-- Into the dead end, and on the island.
SELECT package_id FROM find_package(1, 6, -1, 0);
--> 1
--> 4
--> 5
SELECT package_id, detour FROM find_package(8, 7, -1);
--> 6, 6.0

-- No route, or no package within reach.
SELECT * FROM find_package(6, 1, -1);
SELECT * FROM find_package(1, 7, -1);
SELECT * FROM find_package(9, 9, -1);

-- k
SELECT package_id FROM find_package(4, 1);
--> 3
SELECT package_id FROM find_package(4, 1, NULL, NULL, NULL, NULL);
--> 3
SELECT package_id FROM find_package(4, 1, 0);
SELECT count(*) FROM find_package(4, 1, 9223372036854775807);
--> 4

-- eps is inclusive, to the millionth.
SELECT package_id FROM find_package(4, 1, -1, 16);
--> 3
--> 2
SELECT package_id FROM find_package(4, 1, -1, 15.999999);
--> 3
SELECT package_id FROM find_package(2, 2, -1, 0);
SELECT count(*) FROM find_package(4, 1, -1, 1e300);
--> 4
SELECT count(*) FROM find_package(4, 1, -1, 9e999);
--> 4

-- By duration the way through 5 is the shortest, and eps is a duration too.
SELECT package_id, detour, total, direct FROM find_package(1, 4, -1, 8, 'duration');
--> 1, 0.0, 6.0, 6.0
--> 2, 0.0, 6.0, 6.0
--> 4, 0.0, 6.0, 6.0
--> 3, 8.0, 14.0, 6.0

-- Every algorithm gives the same rows.
SELECT package_id, detour FROM find_package(4, 1, -1, 20, 'distance', 'dd');
--> 3, 0.0
--> 2, 16.0
--> 1, 20.0
SELECT a.id, b.id, f.* FROM road_nodes a, road_nodes b, find_package(a.id, b.id, -1, NULL, NULL, 'auto') f
EXCEPT
SELECT a.id, b.id, f.* FROM road_nodes a, road_nodes b, find_package(a.id, b.id, -1, NULL, NULL, 'dd') f;

-- It never writes.
PRAGMA query_only = ON;
SELECT package_id FROM find_package(1, 4);
--> 1
SELECT count(*) FROM landmark_queue;
--> 6
