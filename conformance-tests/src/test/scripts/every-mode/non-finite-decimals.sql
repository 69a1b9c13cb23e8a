CREATE TABLE amounts (id INT PRIMARY KEY, free NUMERIC, wide NUMERIC(20, 2), narrow NUMERIC(8, 2))
CREATE INDEX ON amounts (free)
INSERT INTO amounts VALUES (1, 'NaN', 'NaN', 1), (2, 'inf', 2.5, 2), (3, '-Infinity', NULL, 3), (4, 0, 'nan', 4), (5, -2.5, -1, 5), (6, 'NaN', 7, NULL)
!INSERT INTO amounts (id, wide) VALUES (9, 'Infinity')
?SELECT 'NaN'::numeric(8, 2)

-- Order and equality
SELECT id, free::text, wide::text FROM amounts ORDER BY amounts.free, id
SELECT id FROM amounts WHERE free > 100
SELECT id FROM amounts WHERE free < -1
SELECT id FROM amounts WHERE free = 'NaN' OR wide IN ('NaN', 7)
SELECT id FROM amounts WHERE free = 'Infinity'::float8
SELECT id FROM amounts WHERE narrow <> 'NaN' AND narrow < 'Infinity'
SELECT id FROM amounts WHERE narrow = 'NaN'
SELECT free::text, count(*) FROM amounts GROUP BY free
SELECT a.id, b.id FROM amounts a JOIN amounts b ON a.free = b.wide
SELECT min(free)::text, max(free)::text, count(DISTINCT free) FROM amounts

-- Every operation on every pair
SELECT a.id, b.id, (a.free + b.free)::text, (a.free - b.free)::text, (a.free * b.free)::text FROM amounts a, amounts b
SELECT a.id, b.id, (a.free / b.free)::text, (a.free % b.free)::text, div(a.free, b.free)::text, gcd(a.free, b.free)::text
 FROM amounts a, amounts b WHERE b.free <> 0
SELECT a.id, b.id, power(a.free, b.free)::text FROM amounts a, amounts b WHERE b.id < 5 AND a.id <> 4
SELECT id, (-free)::text, abs(free)::text, sign(free)::text, round(free, 1)::text, ceil(free)::text, scale(free), free::float8 FROM amounts
SELECT power('-inf'::numeric, 3)::text, power('-inf'::numeric, 2)::text, power(0.5, 'inf'::numeric)::text, sqrt('inf'::numeric)::text
SELECT width_bucket(free, 0, 10, 5) FROM amounts WHERE free <> 'NaN'
SELECT to_char(free, '99999999.9'), to_char(free, '9.9EEEE'), to_jsonb(free)::text FROM amounts
SELECT sum(free)::text, avg(free)::text, var_pop(free)::text FROM amounts WHERE id IN (2, 4)
SELECT sum(free)::text FROM amounts WHERE id IN (2, 3)
!SELECT 'inf'::numeric / 0
!SELECT sqrt('-inf'::numeric)
!SELECT power('-inf'::numeric, 0.5)
!SELECT width_bucket('NaN'::numeric, 0, 1, 2)

UPDATE amounts SET free = free + 1, wide = wide * 2
UPDATE amounts SET free = 'NaN'::float8 WHERE id = 5
DELETE FROM amounts WHERE free >= 'Infinity'
SELECT id, free::text, wide::text FROM amounts
