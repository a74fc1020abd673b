-- add_package, assign_package, release_package and remove_package.
--@ include town.sql

SELECT add_package(4, 3);
--> 7
SELECT * FROM packages WHERE id = 7;
--> 7, 4, 3, NULL, NULL
SELECT package_id FROM find_package(4, 1, -1, 0);
--> 3
--> 7
SELECT add_package(99, 3);
--! add_package: pickup = 99 is not in road_nodes
SELECT add_package(3, 99);
--! add_package: dropoff = 99 is not in road_nodes

SELECT assign_package(3, 'Zoë''s van');
--> 3
SELECT assign_package(3, 'bike');
--! assign_package: package 3 is not available: it is assigned to driver 'Zoë''s van'
SELECT assign_package(99, 'bike');
--! assign_package: package 99 is not available: there is no such package
SELECT driver, assigned_at = datetime(assigned_at), abs(unixepoch() - unixepoch(assigned_at)) < 3600 FROM packages WHERE id = 3;
--> 'Zoë''s van', 1, 1
SELECT package_id FROM find_package(4, 1, -1, 0);
--> 7

SELECT release_package(3);
--> 3
SELECT driver, assigned_at FROM packages WHERE id = 3;
--> NULL, NULL
SELECT package_id FROM find_package(4, 1);
--> 3
SELECT release_package(3);
--! release_package: package 3 cannot be released: it is not assigned
SELECT release_package(99);
--! release_package: package 99 cannot be released: there is no such package

-- Find and assign in one statement.
SELECT assign_package(package_id, 'lorry') FROM find_package(4, 1, 2);
--> 3
--> 7

-- Removing works whether or not a package is assigned.
SELECT remove_package(7), remove_package(2);
--> 7, 2
SELECT remove_package(7);
--! remove_package: package 7 cannot be removed: there is no such package
SELECT package_id, detour FROM find_package(4, 1);
--> 1, 20.0

-- An id is never given out twice.
SELECT add_package(1, 2);
--> 8
DELETE FROM packages;
INSERT INTO packages (pickup, dropoff) VALUES (1, 2) RETURNING id;
--> 9

-- A driver keeps its type, except that a whole REAL is an integer.
WITH name (driver) AS (VALUES (0), (7.0), (7.5), ('7'), (x'00ff'))
SELECT count(assign_package(add_package(1, 2), driver)) FROM name;
--> 5
SELECT driver FROM packages WHERE id > 9;
--> 0
--> 7
--> 7.5
--> '7'
--> x'00ff'
SELECT assign_package(10, 1);
--! assign_package: package 10 is not available: it is assigned to driver 0

-- A user's own constraint is passed on.
ALTER TABLE packages ADD COLUMN note TEXT CONSTRAINT "no loops" CHECK (pickup <> dropoff);
SELECT add_package(1, 1);
--! add_package: CHECK constraint failed: no loops [CONSTRAINT]
