CREATE TABLE scores (id INT PRIMARY KEY, team TEXT, points INT, took INTERVAL)
INSERT INTO scores VALUES (1, 'a', 10, '1 hour'), (2, 'a', 20, '2 hours'), (3, 'a', 20, '5 hours'), (4, 'b', NULL, NULL),
 (5, 'b', 35, '1 day'), (6, NULL, 5, '1 minute'), (7, 'b', 5, '3 hours')

-- An array of fractions
SELECT percentile_cont(ARRAY[0, 0.3, 0.5, 1]) WITHIN GROUP (ORDER BY points) = ARRAY[5, 7.5, 15, 35]::float8[] FROM scores
SELECT unnest(percentile_disc(ARRAY[0.9, NULL, 0.1]) WITHIN GROUP (ORDER BY team DESC)) FROM scores
SELECT (percentile_disc(ARRAY[ARRAY[0, 1], ARRAY[0.5, 0.7]]) WITHIN GROUP (ORDER BY points))[2][2] FROM scores
SELECT (percentile_cont(ARRAY[0.25, 0.5]) WITHIN GROUP (ORDER BY took))[2]::text FROM scores
SELECT percentile_cont(ARRAY[0.5]) WITHIN GROUP (ORDER BY points) IS NULL FROM scores WHERE id > 9
!SELECT percentile_cont(ARRAY[0.5, 1.5]) WITHIN GROUP (ORDER BY points) FROM scores

-- A fraction for each group
SELECT f, percentile_cont(f) WITHIN GROUP (ORDER BY points), percentile_disc(1 - f) WITHIN GROUP (ORDER BY team)
 FROM scores, (VALUES (0.2), (0.75), (NULL)) v (f) GROUP BY f
SELECT f, percentile_disc(f) WITHIN GROUP (ORDER BY points) FROM scores, (VALUES (0.5)) v (f) GROUP BY ROLLUP (f)
!SELECT percentile_cont(id / 10.0) WITHIN GROUP (ORDER BY points) FROM scores
!SELECT percentile_cont(count(*) / 10.0) WITHIN GROUP (ORDER BY points) FROM scores

-- The place of a row that is not there
SELECT rank(20) WITHIN GROUP (ORDER BY points), dense_rank(20) WITHIN GROUP (ORDER BY points),
 percent_rank(20) WITHIN GROUP (ORDER BY points), cume_dist(20) WITHIN GROUP (ORDER BY points) FROM scores
SELECT team, rank(12.5) WITHIN GROUP (ORDER BY points DESC), dense_rank(NULL) WITHIN GROUP (ORDER BY points) FROM scores GROUP BY team
SELECT dense_rank('b', '6') WITHIN GROUP (ORDER BY team NULLS FIRST, points DESC NULLS LAST) FROM scores
SELECT rank(30) WITHIN GROUP (ORDER BY points) FILTER (WHERE team = 'a') FROM scores
SELECT 1 - percentile_disc(0.5) WITHIN GROUP (ORDER BY points) FILTER (WHERE id > 4 OR id = 1)::numeric / 2,
 string_agg(team, '' ORDER BY id) FILTER (WHERE id > 2), mode() WITHIN GROUP (ORDER BY team) FILTER (WHERE points < 10) AS m FROM scores
SELECT rank(1) WITHIN GROUP (ORDER BY id), percent_rank(1) WITHIN GROUP (ORDER BY id), cume_dist(1) WITHIN GROUP (ORDER BY id) FROM scores WHERE false
SELECT points, cume_dist(points) WITHIN GROUP (ORDER BY id * 5) FROM scores GROUP BY points HAVING rank(points) WITHIN GROUP (ORDER BY id) > 1
!SELECT rank(points) WITHIN GROUP (ORDER BY points) FROM scores
!SELECT rank(1, 2) WITHIN GROUP (ORDER BY points) FROM scores
!SELECT rank('x') WITHIN GROUP (ORDER BY points) FROM scores
