-- One UPDATE applies the result of match_packages: all of it, or none.
--@ include town.sql

CREATE TABLE vans (id, source, target);
INSERT INTO vans VALUES ('ann', 1, 4), ('bob', 2, 2), ('cy', 4, 1);

-- The last package is refused, after the others were written.
CREATE TRIGGER refuse AFTER UPDATE ON packages WHEN (SELECT count(driver) FROM packages) = 3 BEGIN
  SELECT raise(ABORT, 'no room');
END;
UPDATE packages SET driver = m.trip_id, assigned_at = datetime('now')
FROM match_packages('vans') m WHERE packages.id = m.package_id;
--! no room [CONSTRAINT]
SELECT count(driver) FROM packages;
--> 0
SELECT count(*) FROM find_package(1, 4, -1);
--> 4
DROP TRIGGER refuse;

-- The matching is fixed before the first write, though each write changes both the
-- packages and the view of idle vans.
CREATE VIEW idle AS SELECT * FROM vans WHERE id NOT IN (SELECT driver FROM packages WHERE driver IS NOT NULL);
UPDATE packages SET driver = m.trip_id, assigned_at = datetime('now')
FROM match_packages('idle') m WHERE packages.id = m.package_id;

--@ connection other
SELECT id, driver FROM packages WHERE assigned_at IS NOT NULL ORDER BY id;
--> 1, 'bob'
--> 3, 'cy'
--> 4, 'ann'
SELECT package_id FROM find_package(1, 4, -1);
--> 2

-- A second run serves only the newcomer, from what is left.
INSERT INTO vans VALUES ('di', 1, 4);
UPDATE packages SET driver = m.trip_id, assigned_at = datetime('now')
FROM match_packages('idle') m WHERE packages.id = m.package_id RETURNING id, driver;
--> 2, 'di'
SELECT * FROM pdaas_check;
