-- Functions that read work in views and triggers; those that write are direct-only.
PRAGMA trusted_schema = OFF;
--@ include town.sql

CREATE VIEW offers AS
SELECT t.id AS trip, f.package_id, road_distance(t.source, f.pickup) AS away, package_detour(t.source, t.target, f.package_id) AS detour
FROM trips t, find_package(t.source, t.target) f;
SELECT * FROM offers ORDER BY trip;
--> 1, 1, 10.0, 0.0
--> 2, 3, 10.0, 0.0
--> 4, 6, 3.0, 6.0
CREATE VIEW about AS SELECT value = pdaas_version() FROM pdaas_status WHERE name = 'version';
SELECT * FROM about;
--> 1

CREATE TABLE offered (package_id, distance);
CREATE TRIGGER offer AFTER INSERT ON trips BEGIN
  INSERT INTO offered SELECT package_id, road_distance(new.source, new.target) FROM find_package(new.source, new.target);
END;
INSERT INTO trips VALUES (6, 5, 4);
SELECT * FROM offered;
--> 2, 18.0

-- Even a trusted schema cannot call a function that writes.
PRAGMA trusted_schema = ON;
CREATE VIEW initing AS SELECT pdaas_init();
SELECT * FROM initing;
--! unsafe use of pdaas_init()
CREATE VIEW adding AS SELECT add_package(1, 2);
SELECT * FROM adding;
--! unsafe use of add_package()
CREATE VIEW assigning AS SELECT assign_package(1, 'van');
SELECT * FROM assigning;
--! unsafe use of assign_package()
CREATE VIEW releasing AS SELECT release_package(1);
SELECT * FROM releasing;
--! unsafe use of release_package()
CREATE VIEW computing AS SELECT compute_landmarks();
SELECT * FROM computing;
--! unsafe use of compute_landmarks()
CREATE TRIGGER removing AFTER DELETE ON trips BEGIN
  SELECT remove_package(1);
END;
DELETE FROM trips;
--! unsafe use of remove_package()

-- Answers change with the tables, so they cannot be indexed.
CREATE INDEX by_length ON trips (road_distance(source, target));
--! non-deterministic functions prohibited in index expressions
