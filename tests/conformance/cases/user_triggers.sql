-- A user's AFTER trigger runs before the schema's own. It may ask a question about
-- a row that is then undone, or keep the schema's trigger from running at all.
--@ include town.sql

SELECT package_id, direct FROM find_package(1, 4);
--> 1, 30.0

CREATE TRIGGER keep_short AFTER UPDATE ON road_edges BEGIN
  SELECT RAISE(ABORT, 'too far') WHERE road_distance(1, 4) > 40;
END;
UPDATE road_edges SET distance = 100 WHERE id = 12;
--! too far [CONSTRAINT]
SELECT road_distance(1, 4);
--> 30.0
BEGIN;
UPDATE road_edges SET distance = 11 WHERE id = 12;
UPDATE road_edges SET distance = 100 WHERE id = 12;
--! too far [CONSTRAINT]
SELECT road_distance(1, 4);
--> 31.0
ROLLBACK;
DROP TRIGGER keep_short;

CREATE TRIGGER keep_few AFTER INSERT ON packages BEGIN
  SELECT RAISE(ABORT, 'too many') WHERE (SELECT count(*) FROM find_package(1, 4, -1, 0)) > 2;
END;
INSERT INTO packages (pickup, dropoff) VALUES (1, 2);
--! too many [CONSTRAINT]
SELECT add_package(1, 2);
--! add_package: too many [CONSTRAINT]
SELECT package_id FROM find_package(1, 4, -1, 0);
--> 1
--> 4
DROP TRIGGER keep_few;

-- RAISE(IGNORE) keeps the change and skips the triggers that remain.
CREATE TRIGGER skip_edge_update AFTER UPDATE ON road_edges BEGIN SELECT RAISE(IGNORE); END;
CREATE TRIGGER skip_edge_insert AFTER INSERT ON road_edges BEGIN SELECT RAISE(IGNORE); END;
CREATE TRIGGER skip_edge_delete AFTER DELETE ON road_edges BEGIN SELECT RAISE(IGNORE); END;
CREATE TRIGGER skip_update AFTER UPDATE ON packages BEGIN SELECT RAISE(IGNORE); END;
CREATE TRIGGER skip_insert AFTER INSERT ON packages BEGIN SELECT RAISE(IGNORE); END;
CREATE TRIGGER skip_delete AFTER DELETE ON packages BEGIN SELECT RAISE(IGNORE); END;
SELECT package_id, direct FROM find_package(1, 4);
--> 1, 30.0

UPDATE road_edges SET distance = 12 WHERE id = 12;
SELECT road_distance(1, 4);
--> 32.0
INSERT INTO road_edges (source, target, distance) VALUES (3, 4, 1);
SELECT road_distance(1, 4);
--> 23.0
DELETE FROM road_edges WHERE id = 23;
SELECT road_distance(1, 4);
--> 28.0

UPDATE packages SET driver = 'van' WHERE id = 1;
SELECT package_id FROM find_package(1, 4, -1, 0);
--> 2
--> 4
DELETE FROM packages WHERE id = 2;
INSERT INTO packages (pickup, dropoff) VALUES (1, 2);
SELECT package_id FROM find_package(1, 4, -1, 0);
--> 4
--> 7
