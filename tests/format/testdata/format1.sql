-- How format1.sqlite was made, by a release that writes format 1:
--
--     touch format1.sqlite && pdaas query format1.sqlite < format1.sql
--
-- The file stands for those that users have. Never make it again: when a test
-- fails on it, the code has broken a promise.

SELECT pdaas_init();

ALTER TABLE packages ADD COLUMN note TEXT;

-- A grid of six by six nodes, numbered from 1 row by row.
WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 35)
INSERT INTO road_nodes (id, lon, lat) SELECT i + 1, 10 + i % 6 * 0.001, 50 + i / 6 * 0.001 FROM n;

-- Its streets run both ways, except that the third row runs only east.
INSERT INTO road_edges (source, target, distance, duration)
SELECT a.id, b.id, 100 + (a.id * 7 + b.id * 3) % 5 * 12.25, 8 + (a.id + b.id * 5) % 7 * 1.5
FROM road_nodes a JOIN road_nodes b
  ON abs(a.id - b.id) = 6 OR abs(a.id - b.id) = 1 AND (a.id - 1) / 6 = (b.id - 1) / 6
WHERE NOT (a.id BETWEEN 13 AND 18 AND b.id = a.id - 1)
ORDER BY a.id, b.id;

-- A closed short cut, a free parallel edge, a loop, and an island with a large id.
INSERT INTO road_edges (source, target, distance, duration, closed) VALUES
  (1, 36, 1, 1, 1), (8, 9, 0, 0, 0), (20, 20, 5, 5, 0), (99, 9007199254740993, 0.000001, 2, 0);

INSERT INTO packages (id, pickup, dropoff, note)
SELECT id, 1 + id * 5 % 36, 1 + id * 11 % 36, 'parcel ' || id FROM road_nodes WHERE id <= 20;

INSERT INTO packages (id, pickup, dropoff, note) VALUES (21, 99, 9007199254740993, 'island');

SELECT compute_landmarks();

SELECT assign_package(3, 'van 7'), assign_package(4, 12);

INSERT INTO packages (id, pickup, dropoff, note) VALUES (22, 1, 36, 'late'), (23, 14, 14, 'late'), (24, 30, 2, 'late');

PRAGMA journal_mode = DELETE;
