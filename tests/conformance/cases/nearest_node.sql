-- nearest_node snaps to the largest component, as the connection sees it.
--@ include located_town.sql

SELECT nearest_node(0, 0), nearest_node(0.011, -0.001), nearest_node('0.015', '0.009'), nearest_node(0.03, 0, 0);
--> 1, 2, 5, 4

-- 0.0044 degrees are 489 metres, and 0.0046 are 511.5.
SELECT nearest_node(-0.0044, 0), nearest_node(-0.0046, 0), nearest_node(-0.0046, 0, NULL);
--> 1, NULL, NULL
SELECT nearest_node(-0.0046, 0, 511), nearest_node(-0.0046, 0, 512), nearest_node(90, 0, 9e999);
--> NULL, 1, 4
SELECT nearest_node(NULL, 0), nearest_node(0, NULL);
--> NULL, NULL

-- The dead end and the island are passed over.
SELECT nearest_node(0.04, 0), nearest_node(0.04, 0, 2000), nearest_node(0.05, 0, 3000);
--> NULL, 4, 4

SELECT package_id, detour FROM find_package(nearest_node(0.001, 0), nearest_node(0.029, 0), 5, 2000);
--> 1, 0.0
--> 4, 0.0
--> 2, 5.0
--> 3, 20.0
SELECT package_id FROM find_package(nearest_node(1, 1), nearest_node(0.029, 0));
SELECT add_package(nearest_node(0.015, 0.01), nearest_node(0, 0));
--> 7
SELECT pickup, dropoff FROM packages WHERE id = 7;
--> 5, 1

-- A closed edge makes 4 a dead end, and a new one joins 6.
BEGIN;
UPDATE road_edges SET closed = 1 WHERE id = 43;
SELECT nearest_node(0.03, 0, 2000);
--> 3
INSERT INTO road_edges (source, target, distance) VALUES (6, 1, 1);
SELECT nearest_node(0.03, 0), nearest_node(0.04, 0);
--> 4, 6
ROLLBACK;
SELECT nearest_node(0.04, 0, 2000);
--> 4

-- A move counts at once for its own connection, and for others once committed.
BEGIN;
UPDATE road_nodes SET lon = 1, lat = 1 WHERE id = 2;
SELECT nearest_node(1, 1), nearest_node(0.01, 0);
--> 2, NULL
--@ connection other
SELECT nearest_node(1, 1), nearest_node(0.01, 0);
--> NULL, 2
--@ connection main
ROLLBACK;
BEGIN;
UPDATE road_nodes SET lon = 1, lat = 1 WHERE id = 3;
SAVEPOINT moved;
UPDATE road_nodes SET lon = NULL WHERE id = 3;
SELECT nearest_node(1, 1);
--> NULL
ROLLBACK TO moved;
SELECT nearest_node(1, 1), nearest_node(0.01, 0);
--> 3, 2
COMMIT;
--@ connection other
SELECT nearest_node(1, 1);
--> 3

-- Ties go to the least id, and the date line is no border.
UPDATE road_nodes SET lon = 179.999, lat = 0 WHERE id IN (4, 5);
SELECT nearest_node(-179.999, 0);
--> 4

SELECT nearest_node(181, 0);
--! nearest_node: lon = 181 is not between -180 and 180
SELECT nearest_node(37.8, -122.3);
--! nearest_node: lat = -122.3 is not between -90 and 90; are lon and lat swapped?
SELECT nearest_node('', 0);
--! nearest_node: lon = '' is not a number
SELECT nearest_node(0, 0, -1);
--! nearest_node: max_metres = -1 is negative
UPDATE road_nodes SET lon = 500000, lat = 4000000;
SELECT nearest_node(0, 0);
--! nearest_node: no node of road_nodes has a lon and lat in degrees
