-- CHAR
CREATE TABLE codes (id INT PRIMARY KEY, c CHAR(4), v VARCHAR(6), t TEXT, r REAL, m MONEY, ts TIMESTAMP, b BIT(4), one CHAR)
CREATE INDEX by_c ON codes (c)
INSERT INTO codes VALUES (1, 'a', 'a ', 'a ', 0.1, '$1,234.565', '2024-01-02 03:04:05.678901', B'1010', 'x'),
  (2, 'ab  ', 'ab', 'ab', 16777217, -2, '2024-01-02', '0110', ' '),
  (3, 'abcd    ', NULL, NULL, 1e-7, '(3.10)', NULL, NULL, NULL),
  (4, NULL, '', '', NULL, NULL, NULL, X'F', NULL)
!INSERT INTO codes (id, c) VALUES (5, 'abcde')
!INSERT INTO codes (id, one) VALUES (5, 'ab')
!INSERT INTO codes (id, b) VALUES (5, '101')
!INSERT INTO codes (id, r) VALUES (5, 1e39)
SELECT id, c, one, r::text, m::text, ts, b::text FROM codes ORDER BY id
SELECT id FROM codes WHERE c = 'a'
SELECT id FROM codes WHERE c = 'a      '
SELECT id FROM codes WHERE c IN ('ab ', 'zz')
SELECT id FROM codes WHERE c > 'a ' AND c <= 'abcd '
SELECT id, c = v, c = t, c || '|', length(c), octet_length(c), upper(c), c::text, c::varchar(2), c::char(6) FROM codes
SELECT id FROM codes WHERE v = c
SELECT id, c LIKE 'a', c LIKE 'a___', c LIKE 'a%', c ~ 'a$', concat(c, '|'), format('%s|', c), to_jsonb(c)::text FROM codes
SELECT id FROM codes WHERE c LIKE 'ab'
SELECT min(c), max(c), count(DISTINCT c), string_agg(c, ',' ORDER BY id), array_agg(c ORDER BY id)::text FROM codes
SELECT CASE WHEN id < 3 THEN c END, nullif(c, 'ab') FROM codes
SELECT a.id, b.id FROM codes a JOIN codes b ON a.c = b.v
SELECT c, count(*) FROM codes GROUP BY c ORDER BY c
SELECT 'abc'::char, char 'abc', CAST('é😀' AS char(3)), 'a '::bpchar = 'a', '\101'::"char", 'é'::"char"::text
SELECT length(repeat('é', 40)::name), name 'x'
UPDATE codes SET c = t WHERE id = 1
UPDATE codes SET t = c, r = r / 3 WHERE id = 2
SELECT id, t, r::text, r::float8 FROM codes WHERE c IN ('a', 'ab')
-- REAL
SELECT id FROM codes WHERE r = 0.1
SELECT id FROM codes WHERE r = '0.1'
SELECT id FROM codes WHERE r = 0.1::real
SELECT id, r IN (0.1, 2), r IN (0.1), r IN (0.1, 2::float8) FROM codes
SELECT id, r::float8, r::numeric::text, (r + r)::text, (r * 2)::text, (-r)::text, r || '', to_jsonb(r)::text FROM codes
SELECT pg_typeof(r + r), pg_typeof(r + 1), pg_typeof(r * '2'), pg_typeof(coalesce(r, 1)), pg_typeof(abs(r)), pg_typeof(sqrt(r)) FROM codes WHERE id = 1
SELECT pg_typeof(sum(r)), pg_typeof(avg(r)), pg_typeof(max(r)), max(r)::text FROM codes
SELECT 1234567::real::text, 123456::real::text, 0.0001::real::text, 0.00001::real::text, 'NaN'::real::text, 1.1::float(10)::text
SELECT '36854775807.0'::float4::int8, ARRAY[0.1, 2]::real[]::text
!SELECT 1e-50::real
!SELECT 3e38::real * 10::real
-- money
SELECT id, (m + m)::text, (m * 2)::text, (m * 0.5)::text, (m / 3)::text, (m / 3.0)::text, m / '2'::money, m::numeric::text FROM codes
SELECT sum(m)::text, max(m)::text, pg_typeof(sum(m)) FROM codes
SELECT id FROM codes WHERE m > '$1' ORDER BY m
SELECT 12::money::text, '-0.005'::money::text, to_jsonb('1'::money)::text, ARRAY['1000'::money]::text
!SELECT 'abc'::money
!SELECT '92233720368547758.08'::money
-- Bits
SELECT (b & B'1100')::text, (b | '0001')::text, (b # b)::text, (~b)::text, (b << 1)::text, (b >> 5)::text, (b || B'1')::text, b::int FROM codes
SELECT X'1F'::text, length(B'101'), octet_length(B'101'), bit_count(B'1011'), get_bit(B'010', 1), substring(B'1100' FROM 2)::int
!SELECT B'1' & B'10'
-- Names of types
SELECT pg_typeof(1::int2), pg_typeof(1), pg_typeof(1.5), pg_typeof('a'::text), pg_typeof('a'::varchar), pg_typeof('a'::varchar(2)), pg_typeof(now())
SELECT pg_typeof(localtimestamp), pg_typeof(localtime), pg_typeof('{}'::json), pg_typeof('{}'::jsonb), pg_typeof(ARRAY[1.5::float8]), pg_typeof('a'), pg_typeof('\x00'::bytea)
SELECT '{1,2}'::int[3]::text, '{a}'::_text::text, '1'::pg_catalog.int4, float8(1) / 2, int4(2.6), text(1), bool(1)
-- Text
SELECT ARRAY['a b', '', NULL, 'null', 'q"\', 'x']::text, ARRAY[[1, 2], [3, 4]]::text, ARRAY[true, false]::text, ARRAY['\x01'::bytea]::text
SELECT '{"bb": [1, 2.50], "a": {"c": null}}'::jsonb::text, ARRAY['{"a": 1}'::jsonb]::text, ARRAY[timestamp '2024-01-02']::text, true::text
-- NULLIF
SELECT 7 / nullif(2, x), pg_typeof(nullif(2, x)), pg_typeof(nullif(x, 1::float8)), pg_typeof(nullif(1, 1::int8)) FROM (VALUES (1.5)) v (x)
-- CHAR values of several lengths together
SELECT id, coalesce(c, 'none '), greatest(c, 'ab'), lag(c) OVER (ORDER BY id), ARRAY[c, 'x']::text, coalesce(c, 'z') || '|' FROM codes
SELECT id FROM codes WHERE coalesce(c, 'a') = 'a ' OR c = ANY (ARRAY['abcd  '::bpchar])
SELECT count(*), count(DISTINCT coalesce(c, 'a')), max(coalesce(c, 'a')), string_agg(coalesce(c, 'a'), '' ORDER BY id) FROM codes
SELECT length(u), count(*) FROM (SELECT c FROM codes UNION SELECT 'a' UNION SELECT c::char(6) FROM codes) v (u) GROUP BY 1
SELECT u FROM (SELECT c FROM codes UNION ALL SELECT c::char(5) FROM codes WHERE id = 3) v (u) ORDER BY u::text, octet_length(u)
SELECT id, to_jsonb(ARRAY[c])::text, regexp_split_to_table(coalesce(c, 'x'), 'b') FROM codes
UPDATE codes SET t = coalesce(c, 'x '), v = coalesce(c, 'x ')
SELECT id, t, v FROM codes
-- A CHAR keeps its padding through windows, recursion and arrays
SELECT id, first_value(c) OVER w, nth_value(c, 2) OVER w, lead(c, 1, 'z') OVER w, min(c) OVER w FROM codes WINDOW w AS (ORDER BY id)
WITH RECURSIVE r (n, x) AS (SELECT 1, c FROM codes WHERE id = 1 UNION ALL SELECT n + 1, x FROM r WHERE n < 2) SELECT n, x, octet_length(x) FROM r
SELECT id, ARRAY[c]::text, (ARRAY[c])[1], array_append(ARRAY[c], c)::text, (ARRAY[c] || ARRAY[c::char(5)])::text, array_to_string(ARRAY[c, c], '|') FROM codes
SELECT u, octet_length(u) FROM codes, unnest(ARRAY[c]) u
SELECT ARRAY(SELECT c FROM codes ORDER BY id)::text, (SELECT array_agg(c ORDER BY id)::text FROM codes), '{a,bc}'::char(3)[]::text
