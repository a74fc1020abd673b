-- landmark_queue and compute_landmarks.
--@ include town.sql

CREATE VIEW queue AS SELECT group_concat(package_id, ' ') FROM (SELECT package_id FROM landmark_queue ORDER BY 1);
SELECT * FROM queue;
--> '1 2 3 4 5 6'
SELECT compute_landmarks(0);
--> 0
SELECT compute_landmarks(2);
--> 2
SELECT * FROM queue;
--> '3 4 5 6'

-- A waiting queue changes no answer.
--@ close
SELECT package_id, detour FROM find_package(4, 1, -1);
--> 3, 0.0
--> 2, 16.0
--> 1, 20.0
--> 4, 60.0

-- Only available packages wait.
SELECT assign_package(3, 'van'), remove_package(4);
--> 3, 4
INSERT INTO packages (pickup, dropoff, driver) VALUES (1, 2, 'van');
SELECT * FROM queue;
--> '5 6'
SELECT compute_landmarks(NULL), compute_landmarks(-1), compute_landmarks();
--> 2, 0, 0

-- One that is added, released, moved or renumbered joins the queue; other updates do not.
ALTER TABLE packages ADD COLUMN label TEXT;
UPDATE packages SET label = 'fragile';
SELECT add_package(1, 2), release_package(3);
--> 8, 3
UPDATE packages SET pickup = 4 WHERE id = 1;
UPDATE packages SET id = 20 WHERE id = 2;
SELECT * FROM queue;
--> '1 3 8 20'

-- Under a statement that writes, a savepoint is not to be had.
CREATE TABLE runs (taken);
INSERT INTO runs VALUES (compute_landmarks(100));
SELECT * FROM runs, queue;
--> 4, NULL

-- New costs outdate the landmarks of all six available packages.
UPDATE road_edges SET distance = 1 WHERE id = 53;
SELECT package_id, detour FROM find_package(1, 4, -1, 0);
--> 8, 0.0
--> 20, 0.0
SELECT compute_landmarks(1);
--> 1
SELECT * FROM queue;
--> '3 5 6 8 20'

-- All of its writes take effect, or none.
CREATE TRIGGER refuse BEFORE DELETE ON landmark_queue WHEN old.package_id = 8 BEGIN
  SELECT RAISE(FAIL, 'not this one');
END;
SELECT compute_landmarks();
--! compute_landmarks: not this one [CONSTRAINT]
SELECT * FROM queue;
--> '3 5 6 8 20'
DROP TRIGGER refuse;
SELECT compute_landmarks();
--> 5

-- The cache can be lost or damaged.
UPDATE pdaas_landmarks SET data = zeroblob(length(data));
DELETE FROM pdaas_index;
--@ close
SELECT package_id, total FROM find_package(1, 4, -1, 0);
--> 8, 28.0
--> 20, 28.0
SELECT compute_landmarks();
--> 6
