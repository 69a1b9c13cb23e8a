-- SEARCH and CYCLE on a recursive query.
CREATE TABLE roads (start TEXT, finish TEXT, miles INT)
INSERT INTO roads VALUES ('a', 'b', 1), ('a', 'c', 2), ('b', 'd', 3), ('c', 'd', 4), ('d', 'e', 5)
WITH RECURSIVE trip (town, miles) AS (SELECT 'a', 0 UNION ALL SELECT finish, t.miles + r.miles FROM trip t JOIN roads r ON start = town)
 SEARCH DEPTH FIRST BY town SET place SELECT town, miles FROM trip ORDER BY place
WITH RECURSIVE trip (town, miles) AS (SELECT 'a', 0 UNION SELECT finish, t.miles + r.miles FROM trip t JOIN roads r ON start = town)
 SEARCH BREADTH FIRST BY town, miles SET place SELECT town, miles FROM trip ORDER BY place
INSERT INTO roads VALUES ('e', 'a', 6)
WITH RECURSIVE trip AS NOT MATERIALIZED (SELECT * FROM roads WHERE start = 'a' UNION ALL SELECT r.* FROM roads r, trip t WHERE r.start = t.finish)
 CYCLE finish SET again USING visited SELECT finish, again, cardinality(visited) FROM trip
WITH RECURSIVE dial (n) AS (SELECT 0 UNION ALL SELECT (n + 1) % 3 FROM dial WHERE looped = 'no')
 SEARCH DEPTH FIRST BY n SET place CYCLE n SET looped TO 'yes' DEFAULT 'no' USING visited,
 other AS (SELECT n, looped, place FROM dial) SELECT n, looped FROM other ORDER BY place DESC
WITH RECURSIVE same (n) AS (SELECT NULL::int UNION ALL SELECT * FROM same) CYCLE n SET again USING visited SELECT n, again FROM same
!WITH RECURSIVE d (n) AS (SELECT 0 UNION SELECT n FROM d) SEARCH DEPTH FIRST BY m SET place TABLE d
!WITH RECURSIVE d (n) AS (SELECT 0 UNION SELECT n FROM d) SEARCH DEPTH FIRST BY n, n SET place TABLE d
!WITH RECURSIVE d (n) AS (SELECT 0 UNION SELECT n FROM d) CYCLE n SET mark USING mark TABLE d
!WITH RECURSIVE d (n) AS (SELECT 0 UNION SELECT n FROM d) CYCLE n SET mark TO true DEFAULT 5 USING visited TABLE d
!WITH RECURSIVE d (n) AS (SELECT 0 UNION SELECT n FROM (SELECT n FROM d) s) CYCLE n SET mark USING visited TABLE d
!WITH RECURSIVE d (n) AS (SELECT 0 UNION SELECT 1) CYCLE n SET mark USING visited TABLE d
