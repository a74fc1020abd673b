PRAGMA trusted_schema = OFF;
--@ include town.sql

-- Trip 3 has no route and trip 5 no source, so they are left out.
DELETE FROM packages WHERE id = 4;
SELECT * FROM match_packages('trips');
--> 1, 1, 0.0
--> 2, 3, 0.0
--> 4, 6, 6.0
INSERT INTO packages (id, pickup, dropoff) VALUES (4, 1, 4);

-- eps is inclusive, and in the metric's unit.
SELECT trip_id FROM match_packages('trips', 5.999999);
--> 1
--> 2
SELECT * FROM match_packages('trips', 2, 'duration') WHERE trip_id = 4;
--> 4, 6, 2.0
SELECT count(*) FROM match_packages WHERE trips = 'trips' AND eps = 6;
--> 3

-- Ann would pick package 1 for herself, but Bob needs it more. Ids keep their type.
CREATE TABLE "the ""vans""" (id TEXT, source, target, eps);
INSERT INTO "the ""vans""" VALUES ('cy', 4, 1, NULL), ('ann', '1', 4.0, NULL), ('bob', 2, 2, NULL);
CREATE VIEW vans AS SELECT * FROM "the ""vans""";
SELECT * FROM match_packages('the "vans"');
--> 'ann', 4, 0.0
--> 'bob', 1, 20.0
--> 'cy', 3, 0.0

-- A trip's own eps takes the place of the argument, be it more or less.
SELECT trip_id FROM match_packages('vans', 0);
--> 'ann'
--> 'cy'
UPDATE "the ""vans""" SET eps = 20 WHERE id = 'bob';
SELECT count(*) FROM match_packages('vans', 0);
--> 3
UPDATE "the ""vans""" SET eps = 19 WHERE id = 'bob';
SELECT count(*) FROM match_packages('vans', 100);
--> 2

-- The most matches come before the least detour: trip 1 gives up a detour of 0, so
-- that the round trips can have packages 1 and 3.
CREATE TEMP VIEW crowd (id, source, target) AS VALUES (1, 4, 1), (2, 2, 2), (3, 2, 2);
SELECT trip_id, detour FROM match_packages('crowd', 20);
--> 1, 16.0
--> 2, 20.0
--> 3, 20.0

-- Of more trips than packages, those with the least detours are served.
CREATE VIEW island (id, source, target) AS VALUES (-1, 8, 7), (0.5, 7, 8), ('x', 7, 7);
SELECT * FROM match_packages('island');
--> 0.5, 6, 0.0
CREATE VIEW nobody AS SELECT * FROM trips WHERE 0;
SELECT * FROM match_packages('nobody');

-- In a view, and as the trips of another call: a second round for those left out.
CREATE VIEW left_out AS SELECT * FROM trips WHERE id NOT IN (SELECT trip_id FROM match_packages('trips', 0));
SELECT * FROM match_packages('left_out');
--> 4, 6, 6.0

-- It sees this connection's uncommitted rows, and never writes.
BEGIN;
UPDATE packages SET driver = 'other' WHERE id = 3;
SELECT * FROM match_packages('trips') WHERE trip_id = 2;
--> 2, 2, 16.0
ROLLBACK;
PRAGMA query_only = ON;
SELECT * FROM match_packages('trips') WHERE trip_id = 2;
--> 2, 3, 0.0
