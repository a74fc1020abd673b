-- A rollback gives SQLite's schema version back, and the next change of schema
-- takes the same number.
--@ include town.sql

BEGIN;
CREATE INDEX by_pickup ON packages (pickup);
SELECT package_id FROM find_package(1, 4);
--> 1
ROLLBACK;
CREATE UNIQUE INDEX one_route ON packages (pickup, dropoff);
INSERT OR REPLACE INTO packages (id, pickup, dropoff) VALUES (10, 2, 3);
SELECT package_id FROM find_package(1, 4, -1, 0);
--> 4
--> 10

BEGIN;
SAVEPOINT attempt;
CREATE INDEX by_pickup ON packages (pickup);
SELECT road_distance(1, 4);
--> 30.0
ROLLBACK TO attempt;
DROP TRIGGER pdaas_edge_updated;
SELECT road_distance(1, 4);
--! road_distance: trigger pdaas_edge_updated is missing or altered: ...
ROLLBACK;
SELECT road_distance(1, 4);
--> 30.0
