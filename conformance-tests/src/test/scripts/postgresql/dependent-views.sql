CREATE TABLE plant (id INT PRIMARY KEY, name TEXT UNIQUE, height INT, spare INT)
INSERT INTO plant VALUES (1, 'fern', 30, 0), (2, 'oak', 900, 0)
CREATE VIEW tall AS SELECT plant.name FROM plant JOIN public.plant p ON p.id = plant.id WHERE p.height > 100
CREATE TEMP VIEW tall_count AS SELECT count(*) FROM tall
CREATE VIEW unrelated AS WITH plant AS (SELECT 1 AS n) SELECT n FROM plant

!DROP TABLE plant
!DROP VIEW tall
!ALTER TABLE plant DROP height
ALTER TABLE plant DROP spare
!CREATE OR REPLACE VIEW tall AS SELECT id FROM plant

-- A view follows what it reads, even when the name is used again
ALTER TABLE plant RENAME TO tree
CREATE TABLE plant (id INT, name TEXT, height INT)
ALTER VIEW tall RENAME TO giant
SELECT * FROM giant, tall_count, unrelated
DROP TABLE plant
DROP VIEW giant, tall_count

CREATE INDEX by_height ON tree (height)
ALTER INDEX by_height RENAME TO tree_height
ALTER INDEX plant_name_key RENAME TO tree_name
!ALTER INDEX tree_height RENAME TO tree_name
CREATE INDEX tree_both ON tree (height, id)
!DROP INDEX tree_height, nothing
DROP INDEX tree_height, tree_both CASCADE
ALTER TABLE tree DROP CONSTRAINT tree_name
INSERT INTO tree VALUES (3, 'oak', 5)
