--@ include town.sql

CREATE TABLE methods (name);
INSERT INTO methods VALUES ('auto'), ('dd'), ('dd+l'), ('sd'), ('sd+l'), ('rs'), ('no-sharing'), ('merged-forward'), ('three-queues');

-- How many of the methods give each row.
SELECT rank, package_id, detour, to_pickup, delivery, from_dropoff, count(*)
FROM methods, find_package(4, 1, -1, 20, 'distance', name) GROUP BY 1, 2, 3, 4, 5, 6;
--> 1, 3, 0.0, 10.0, 10.0, 10.0, 9
--> 2, 2, 16.0, 18.0, 8.0, 20.0, 9
--> 3, 1, 20.0, 20.0, 10.0, 20.0, 9

-- Three packages tie by duration, and k cuts through them.
SELECT rank, package_id, detour, count(*) FROM methods, find_package(1, 4, 2, NULL, 'duration', name) GROUP BY 1, 2, 3;
--> 1, 1, 0.0, 9
--> 2, 2, 0.0, 9

-- Every pair of nodes, with round trips, the dead end and the islands: the rows
-- that some method does not give.
CREATE VIEW disputes AS
WITH ask (most, within, unit) AS (VALUES (-1, NULL, 'distance'), (1, 20, 'distance'), (2, NULL, 'duration'), (-1, 0, 'duration'))
SELECT a.id, b.id, most, unit, f.*
FROM road_nodes a, road_nodes b, ask, methods, find_package(a.id, b.id, most, within, unit, name) f
GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14 HAVING count(*) <> 9;

-- Without landmarks, with them all, and with some.
SELECT * FROM disputes;
SELECT compute_landmarks();
--> 6
SELECT * FROM disputes;
INSERT INTO packages (pickup, dropoff) VALUES (5, 5), (4, 1);
UPDATE packages SET driver = 'van' WHERE id = 3;
SELECT * FROM disputes;

-- Each follows a change of the roads, and its rollback. With the street from 3 to 2
-- shut, the way from 4 to 1 leads through 5, where package 7 lies.
BEGIN;
UPDATE road_edges SET closed = 1 WHERE id = 32;
SELECT package_id, total, count(*) FROM methods, find_package(4, 1, -1, 0, NULL, name) GROUP BY 1, 2;
--> 7, 35.0, 9
--> 8, 35.0, 9
SELECT * FROM disputes;
ROLLBACK;
SELECT package_id, total, count(*) FROM methods, find_package(4, 1, -1, 0, NULL, name) GROUP BY 1, 2;
--> 8, 30.0, 9

-- No rows are asked for, or there are none to give.
SELECT * FROM methods, find_package(1, 4, 0, NULL, NULL, name);
DELETE FROM packages;
SELECT * FROM methods, find_package(1, 4, -1, NULL, NULL, name);

SELECT * FROM find_package(1, 4, 1, NULL, NULL, 'sd+');
--! find_package: algorithm = 'sd+' is not one of 'auto', 'dd', 'dd+l', 'sd', 'sd+l', 'rs', 'no-sharing', 'merged-forward', 'three-queues'
