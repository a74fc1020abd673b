-- road_distance and package_detour.
--@ include town.sql

SELECT target.id, road_distance(1, target.id), road_distance(1, target.id, 'duration') FROM road_nodes target WHERE id <= 7;
--> 1, 0.0, 0.0
--> 2, 10.0, 1.0
--> 3, 20.0, 5.0
--> 4, 30.0, 6.0
--> 5, 17.0, 3.0
--> 6, 35.0, 7.0
--> 7, NULL, NULL
SELECT road_distance(4, 6), road_distance(6, 4), road_distance(9, 9);
--> 5.0, NULL, 0.0

SELECT id, package_detour(1, 4, id), package_detour(1, 4, id, 'duration') FROM packages;
--> 1, 0.0, 0.0
--> 2, 5.0, 0.0
--> 3, 20.0, 8.0
--> 4, 0.0, 0.0
--> 5, NULL, NULL
--> 6, NULL, NULL
SELECT package_detour(2, 2, 2), package_detour(1, 7, 1);
--> 25.0, NULL

-- An assigned package still has a detour.
UPDATE packages SET driver = 'van' WHERE id = 2;
SELECT package_detour(1, 4, 2);
--> 5.0

SELECT road_distance(99, 1);
--! road_distance: s = 99 is not in road_nodes
SELECT road_distance(1, 4, 1);
--! road_distance: metric = 1 is not one of 'distance', 'duration'
SELECT package_detour(1, 99, 1);
--! package_detour: t = 99 is not in road_nodes
SELECT package_detour(1, 4, 99);
--! package_detour: package_id = 99 is not in packages
SELECT package_detour(1, 4, 1, '');
--! package_detour: metric = '' is not one of 'distance', 'duration'
