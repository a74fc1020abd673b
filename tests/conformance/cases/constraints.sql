--@ include town.sql

INSERT INTO road_edges (source, target, distance) VALUES (1, 20, -1);
--! CHECK constraint failed: distance must be a finite number, 0 or more [CONSTRAINT]
INSERT INTO road_edges (source, target, distance) VALUES (1, 20, 'far');
--! CHECK constraint failed: distance must be a finite number, 0 or more [CONSTRAINT]
UPDATE road_edges SET distance = 9e999;
--! CHECK constraint failed: distance must be a finite number, 0 or more [CONSTRAINT]
INSERT INTO road_edges (source, target) VALUES (1, 20);
--! NOT NULL constraint failed: road_edges.distance [CONSTRAINT]
UPDATE road_edges SET duration = -0.5;
--! CHECK constraint failed: duration must be a finite number, 0 or more [CONSTRAINT]
UPDATE road_edges SET duration = '';
--! CHECK constraint failed: duration must be a finite number, 0 or more [CONSTRAINT]
UPDATE road_edges SET closed = 2;
--! CHECK constraint failed: closed must be 0 or 1 [CONSTRAINT]
INSERT INTO road_edges (source, target, distance) VALUES (1.5, 20, 1);
--! CHECK constraint failed: source must be a node id [CONSTRAINT]
INSERT INTO road_edges (source, target, distance) VALUES (20, 'home', 1);
--! CHECK constraint failed: target must be a node id [CONSTRAINT]
UPDATE road_nodes SET lon = 'west';
--! CHECK constraint failed: lon must be a finite number or NULL [CONSTRAINT]
UPDATE road_nodes SET lat = -9e999;
--! CHECK constraint failed: lat must be a finite number or NULL [CONSTRAINT]

INSERT INTO packages (pickup, dropoff) VALUES (1, 2), (99, 1);
--! packages: pickup is not in road_nodes [CONSTRAINT]
INSERT OR IGNORE INTO packages (pickup, dropoff) VALUES (1, 99);
--! packages: dropoff is not in road_nodes [CONSTRAINT]
UPDATE packages SET pickup = 99;
--! packages: pickup is not in road_nodes [CONSTRAINT]
UPDATE packages SET dropoff = 1.5;
--! packages: dropoff is not in road_nodes [CONSTRAINT]
INSERT INTO packages (pickup) VALUES (1);
--! NOT NULL constraint failed: packages.dropoff [CONSTRAINT]

-- Nothing of that was written.
SELECT (SELECT count(*) FROM road_nodes), (SELECT count(*) FROM road_edges), count(*), road_distance(1, 4) FROM packages;
--> 9, 13, 6, 30.0

-- A node in use stays.
DELETE FROM road_nodes WHERE id = 5;
--! road_nodes: an edge or a package still uses this node [CONSTRAINT]
INSERT INTO packages (pickup, dropoff) VALUES (9, 9);
UPDATE road_nodes SET rowid = 90 WHERE id = 9;
--! road_nodes: an edge or a package still uses this node [CONSTRAINT]
DELETE FROM packages WHERE pickup = 9;
DELETE FROM road_nodes WHERE id = 9;
SELECT road_distance(9, 9);
--! road_distance: s = 9 is not in road_nodes

-- An edge creates its missing nodes. Text that spells a number is that number.
INSERT INTO road_edges (id, source, target, distance) VALUES (100, '20', 21.0, '2.5');
UPDATE road_edges SET target = 22 WHERE id = 100;
SELECT * FROM road_edges WHERE id = 100;
--> 100, 20, 22, 2.5, NULL, 0
SELECT * FROM road_nodes WHERE id >= 20;
--> 20, NULL, NULL
--> 21, NULL, NULL
--> 22, NULL, NULL

-- A cost that got past the constraints is still not used.
PRAGMA ignore_check_constraints = ON;
UPDATE road_edges SET distance = -1 WHERE id = 12;
SELECT road_distance(1, 4);
--! road_distance: edge 12 of road_edges has a distance that is not a finite number, 0 or more
