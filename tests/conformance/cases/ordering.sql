--@ include town.sql

-- A LIMIT counts the rows that pass the WHERE clause, in the order that is asked for.
SELECT package_id FROM find_package(4, 1, -1) WHERE pickup < 3 ORDER BY detour LIMIT 1;
--> 1
SELECT package_id FROM find_package(4, 1, -1) ORDER BY detour LIMIT 2 OFFSET 1;
--> 2
--> 1
SELECT package_id FROM find_package(4, 1, -1) ORDER BY detour DESC LIMIT 1;
--> 4
SELECT package_id FROM find_package(4, 1, -1) ORDER BY delivery LIMIT 1;
--> 2
SELECT package_id FROM find_package(4, 1, -1) ORDER BY package_id LIMIT 1;
--> 1
SELECT package_id FROM find_package(1, 4, -1) ORDER BY detour, package_id DESC LIMIT 2;
--> 4
--> 1
SELECT package_id FROM find_package(1, 4, -1) ORDER BY detour, to_pickup LIMIT 1;
--> 4
SELECT package_id FROM find_package(4, 1, 2) LIMIT 3;
--> 3
--> 2
SELECT detour, count(*) FROM find_package(1, 4, -1) GROUP BY detour LIMIT 2;
--> 0.0, 2
--> 5.0, 1
SELECT DISTINCT total FROM find_package(1, 4, -1) ORDER BY total LIMIT 2;
--> 30.0
--> 35.0

-- These orders need no sort, so SQLite stops reading at the LIMIT. The condition
-- would fail at the third row, as it does under an order that reads every match.
SELECT package_id FROM find_package(4, 1, -1) WHERE rank < 3 OR road_distance(1, 90 + rank) ORDER BY detour LIMIT 2;
--> 3
--> 2
SELECT package_id FROM find_package(4, 1, -1) WHERE rank < 3 OR road_distance(1, 90 + rank) ORDER BY rank LIMIT 1;
--> 3
SELECT package_id FROM find_package(4, 1, -1) WHERE rank < 3 OR road_distance(1, 90 + rank) ORDER BY detour, package_id LIMIT 1;
--> 3
SELECT package_id FROM find_package(4, 1, -1) WHERE rank < 3 OR road_distance(1, 90 + rank) ORDER BY total, package_id LIMIT 1;
--> 3
SELECT package_id FROM find_package(4, 1, -1) WHERE rank < 3 OR road_distance(1, 90 + rank) ORDER BY delivery LIMIT 1;
--! road_distance: t = 93 is not in road_nodes

-- Long results keep their order and their ranks. Packages 7 to 1006 tie with package 3.
WITH RECURSIVE n (i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 1000)
INSERT INTO packages (pickup, dropoff) SELECT 3, 2 FROM n;
SELECT count(*), count(DISTINCT package_id), sum(rank), sum(package_id = rank + 5) FROM find_package(4, 1, -1);
--> 1004, 1004, 504510, 1000
SELECT rank, package_id, detour FROM find_package(4, 1, -1) ORDER BY detour LIMIT 2 OFFSET 1000;
--> 1001, 1006, 0.0
--> 1002, 2, 16.0
SELECT count(*), max(package_id) FROM find_package(4, 1, 256);
--> 256, 261
