--@ include town.sql

SELECT * FROM match_packages;
--! match_packages: trips is missing; it takes (trips [, eps [, metric]])
SELECT * FROM match_packages(NULL);
--! match_packages: trips = NULL is not the name of a table or view
SELECT * FROM match_packages(7);
--! match_packages: trips = 7 is not the name of a table or view
SELECT * FROM match_packages('trips', -1);
--! match_packages: eps = -1 is negative; use NULL for no limit
SELECT * FROM match_packages('trips', NULL, 'time');
--! match_packages: metric = 'time' is not one of 'distance', 'duration'
SELECT * FROM match_packages('absent');
--! match_packages: ...such table: absent
SELECT * FROM match_packages('packages');
--! match_packages: ...such column: trip.source

-- The name is never read as SQL.
SELECT * FROM match_packages('trips" WHERE 1 --');
--! match_packages: ...such table: trips" WHERE 1 --

-- A bad trip is named, and no rows come before the error.
CREATE TABLE bad (id, source, target, eps);
INSERT INTO bad VALUES (1, 1, 4, NULL), ('b', 1, 99, NULL);
SELECT * FROM match_packages('bad');
--! match_packages: trip 'b' of bad: target = 99 is not in road_nodes
UPDATE bad SET source = 1.5, target = 4 WHERE rowid = 2;
SELECT * FROM match_packages('bad');
--! match_packages: trip 'b' of bad: source = 1.5 is not an integer
UPDATE bad SET source = 1, eps = -2 WHERE rowid = 2;
SELECT * FROM match_packages('bad');
--! match_packages: trip 'b' of bad: eps = -2 is negative; use NULL for no limit
UPDATE bad SET id = NULL, eps = NULL WHERE rowid = 2;
SELECT * FROM match_packages('bad');
--! match_packages: a trip of bad has no id
UPDATE bad SET id = 1;
SELECT * FROM match_packages('bad');
--! match_packages: bad has two trips with id 1

-- A view that names itself, directly or through another.
CREATE VIEW snake AS SELECT trip_id AS id, 1 AS source, 4 AS target FROM match_packages('snake');
SELECT * FROM snake;
--! match_packages: ... nested too deeply; does the view name itself?
CREATE VIEW hen AS SELECT trip_id AS id, 1 AS source, 4 AS target FROM match_packages('egg');
CREATE VIEW egg AS SELECT * FROM hen;
SELECT * FROM match_packages('hen');
--! match_packages: ... nested too deeply; does the view name itself?

-- None of this harms the connection.
SELECT count(*) FROM match_packages('trips');
--> 3

UPDATE road_edges SET duration = NULL WHERE id = 46;
SELECT * FROM match_packages('trips', NULL, 'duration');
--! match_packages: ...46...

-- As in SQL itself, 1 and 1.0 are one id.
CREATE VIEW twins (id, source, target) AS VALUES (1, 1, 4), (1.0, 1, 4);
SELECT * FROM match_packages('twins');
--! match_packages: twins has two trips with id 1
