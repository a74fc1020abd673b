-- After each kind of road change the next answer is exact, and the packages'
-- lengths follow although older ones are stored.
--@ include town.sql
SELECT compute_landmarks();
--> 6
CREATE VIEW long_haul AS SELECT direct, delivery FROM find_package(1, 4, -1) WHERE package_id = 4;

UPDATE road_edges SET distance = 12 WHERE id = 23;
SELECT * FROM long_haul;
--> 32.0, 32.0
UPDATE road_edges SET closed = 1 WHERE id = 23;
SELECT * FROM long_haul;
--> 35.0, 35.0
--@ close
SELECT * FROM long_haul;
--> 35.0, 35.0
UPDATE road_edges SET closed = 0 WHERE id = 23;
SELECT * FROM long_haul;
--> 32.0, 32.0

-- New edges: between old nodes, through a new one, and to the island.
INSERT INTO road_edges (id, source, target, distance) VALUES (14, 1, 4, 25);
SELECT * FROM long_haul;
--> 25.0, 25.0
INSERT INTO road_edges (id, source, target, distance) VALUES (100, 1, 0, 4), (101, 0, 4, 5);
SELECT * FROM long_haul;
--> 9.0, 9.0
INSERT INTO road_edges (id, source, target, distance) VALUES (17, 1, 7, 1), (84, 8, 4, 1);
SELECT package_id, total FROM find_package(1, 4, -1, 0);
--> 4, 5.0
--> 6, 5.0

-- An edge that is renumbered, moved, upserted and deleted.
UPDATE road_edges SET id = 71 WHERE id = 17;
UPDATE road_edges SET target = 8 WHERE id = 71;
SELECT * FROM long_haul;
--> 2.0, 2.0
INSERT INTO road_edges (id, source, target, distance) VALUES (71, 1, 8, 6) ON CONFLICT DO UPDATE SET distance = excluded.distance;
SELECT * FROM long_haul;
--> 7.0, 7.0
DELETE FROM road_edges WHERE id IN (71, 100, 101);
DELETE FROM road_nodes WHERE id = 0;
SELECT * FROM long_haul;
--> 25.0, 25.0
SELECT road_distance(0, 4);
--! road_distance: s = 0 is not in road_nodes
--@ close
SELECT * FROM long_haul;
--> 25.0, 25.0

ALTER TABLE road_edges ADD COLUMN name TEXT DEFAULT 'lane';
DELETE FROM road_edges WHERE target = 4;
SELECT * FROM long_haul;
SELECT * FROM pdaas_check;
