-- A connection's own uncommitted rows count, and rolled-back rows do not.
--@ include town.sql

BEGIN;
SELECT add_package(4, 3);
--> 7
SELECT package_id, detour FROM find_package(4, 3);
--> 7, 0.0
ROLLBACK;

-- This takes the same id, and the same place in the change log.
SELECT add_package(4, 5);
--> 7
SELECT package_id, detour FROM find_package(4, 3);
--> 2, 16.0

BEGIN;
UPDATE road_edges SET distance = 1 WHERE id = 12;
SAVEPOINT inner_step;
UPDATE road_edges SET closed = 1 WHERE id = 23;
SELECT road_distance(1, 4);
--> 26.0
ROLLBACK TO inner_step;
UPDATE road_edges SET distance = 2 WHERE id = 34;
SELECT road_distance(1, 4);
--> 13.0
ROLLBACK;
SELECT road_distance(1, 4);
--> 30.0

-- The functions that write join the transaction, and their errors do not end it.
BEGIN;
SELECT assign_package(1, 'van'), remove_package(4), compute_landmarks();
--> 1, 4, 5
SELECT assign_package(1, 'bike');
--! assign_package: package 1 is not available: it is assigned to driver 'van'
SELECT package_id FROM find_package(1, 4);
--> 2
ROLLBACK;
SELECT package_id FROM find_package(1, 4, 2);
--> 1
--> 4
SELECT name, value FROM pdaas_status WHERE name IN ('index', 'landmark_queue') ORDER BY name;
--> 'index', 'missing'
--> 'landmark_queue', 7

-- A cursor keeps the packages that it started with.
SELECT count(add_package(pickup, dropoff)) FROM find_package(1, 4, -1);
--> 5
SELECT count(remove_package(package_id)) FROM find_package(1, 4, -1);
--> 10
SELECT id FROM packages;
--> 5
--> 6
