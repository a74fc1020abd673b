-- OR REPLACE fires no delete trigger, and a statement's conflict clause overrides
-- those inside its triggers.
--@ include town.sql

SELECT package_id FROM find_package(1, 4);
--> 1
INSERT OR REPLACE INTO packages (id, pickup, dropoff) VALUES (1, 3, 2);
SELECT package_id FROM find_package(1, 4, -1, 0);
--> 4
UPDATE OR REPLACE packages SET id = 4 WHERE id = 2;
SELECT package_id, detour FROM find_package(1, 4);
--> 4, 5.0
INSERT INTO packages (id, pickup, dropoff) VALUES (4, 1, 2) ON CONFLICT DO UPDATE SET pickup = excluded.pickup;
SELECT package_id, pickup, dropoff, detour FROM find_package(1, 4);
--> 4, 1, 3, 0.0

-- Replacing an edge leaves its nodes as they were.
UPDATE road_nodes SET lon = 1.5, lat = 2.5 WHERE id = 2;
INSERT OR REPLACE INTO road_edges (id, source, target, distance) VALUES (23, 2, 3, 1);
INSERT OR FAIL INTO road_edges (id, source, target, distance) VALUES (24, 2, 4, 50);
SELECT lon, lat, road_distance(1, 4) FROM road_nodes WHERE id = 2;
--> 1.5, 2.5, 21.0
INSERT OR IGNORE INTO road_edges (id, source, target, distance) VALUES (23, 2, 3, 0);
SELECT road_distance(1, 4);
--> 21.0

-- Rows that are displaced through a user's UNIQUE index.
CREATE UNIQUE INDEX one_road ON road_edges (source, target);
ALTER TABLE packages ADD COLUMN barcode TEXT;
CREATE UNIQUE INDEX one_barcode ON packages (barcode);
UPDATE packages SET barcode = 'b' || id;
SELECT package_id, direct FROM find_package(1, 4);
--> 4, 21.0
INSERT OR REPLACE INTO road_edges (id, source, target, distance) VALUES (200, 2, 3, 12);
INSERT OR REPLACE INTO packages (id, pickup, dropoff, barcode) VALUES (20, 1, 2, 'b4');
SELECT package_id, direct FROM find_package(1, 4, -1, 0);
--> 20, 32.0
UPDATE OR REPLACE packages SET barcode = 'b4' WHERE id = 6;
SELECT package_id FROM find_package(1, 4, -1, 0);

-- OR FAIL keeps the rows before the one that fails.
INSERT OR FAIL INTO packages (id, pickup, dropoff) VALUES (30, 1, 2), (6, 1, 2);
--! UNIQUE constraint failed: packages.id [CONSTRAINT]
SELECT package_id FROM find_package(1, 4, -1, 0);
--> 30

-- DELETE without WHERE.
DELETE FROM packages;
DELETE FROM road_edges;
SELECT road_distance(1, 4), count(*) FROM find_package(1, 1, -1);
--> NULL, 0
