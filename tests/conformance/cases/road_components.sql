-- road_components follows the open edges.
SELECT * FROM road_components;
--! road_components: ...pdaas_init...
--@ include town.sql

SELECT * FROM road_components;
--> 1, 1, 5
--> 2, 1, 5
--> 3, 1, 5
--> 4, 1, 5
--> 5, 1, 5
--> 6, 6, 1
--> 7, 7, 2
--> 8, 7, 2
--> 9, 9, 1
SELECT node FROM road_components WHERE size < (SELECT max(size) FROM road_components) ORDER BY node DESC LIMIT 2;
--> 9
--> 8

BEGIN;
UPDATE road_edges SET closed = 1 WHERE id = 12;
INSERT INTO road_edges (source, target, distance) VALUES (6, -3, 1), (-3, 4, 1);
DELETE FROM road_nodes WHERE id = 9;
SELECT DISTINCT component, size FROM road_components ORDER BY component;
--> -3, 6
--> 1, 1
--> 7, 2
ROLLBACK;
SELECT count(DISTINCT component), max(size) FROM road_components;
--> 4, 5

UPDATE road_edges SET closed = 1;
SELECT count(DISTINCT component), max(size) FROM road_components;
--> 9, 1
DELETE FROM packages;
DELETE FROM road_edges;
DELETE FROM road_nodes;
SELECT * FROM road_components;
