-- The type json keeps its text, and jsonb keeps trailing zeros.
SELECT '{"b":1.0,  "a":[1,  2], "b": 3e2}'::json::text, '{"bb":1.0,  "a":[1,  2], "c": 3e2}'::json::jsonb::text
SELECT '{"a":[1,  {"x" :2}]}'::json -> 'a' ->> 1, '{"a":[1.50,  {"x" :2}]}'::jsonb #>> '{a}'
SELECT key, value::text FROM json_each('{"b":1.0,  "a":[1,  2], "b": "x\n", "c":null}') WITH ORDINALITY ORDER BY ordinality
SELECT json_build_object('z', 1, 'a', json_build_array(2.50, NULL), 'j', '{"b":1}'::json, 'k', '{"b":1}'::jsonb)::text
SELECT json_strip_nulls('{"b":1, "c":null, "a":[null, {"x":null}]}')::text, json_object('{b,1,a,2}')::text
SELECT row_to_json(t)::text, row_to_json(t, true)::text, to_jsonb(t)::text FROM (SELECT 1 AS zz, ARRAY['a b'] AS a) t
SELECT json_agg(t)::text, json_agg(n)::text, json_object_agg(n, t)::text, json_agg(t)::jsonb::text
  FROM (SELECT n, -n AS m FROM generate_series(1, 2) n) t
SELECT to_json(1e20::float8)::text, to_jsonb(1.1::real)::text, to_jsonb('\x01'::bytea)::text
SELECT to_jsonb(timestamptz '2020-01-02 03:04:05.5+02')::text, jsonb_pretty('{"a": [1.0, "\u001f"]}')
SELECT count(DISTINCT x) FROM (VALUES ('[1.0]'::jsonb), ('[1]'), ('[1.00]')) v (x)
SELECT pg_typeof(json_agg(1))::text, pg_typeof('{}'::json -> 'a')::text, pg_typeof(array_agg('1'::jsonb))::text
SELECT x FROM (VALUES ('{"b": 1, "aa": 2}'::jsonb), ('{"b": 2, "aa": 1}')) v (x) ORDER BY x
!SELECT jsonb_build_object(ARRAY[1], 2)
!SELECT jsonb_path_match('"2024-02-29 10:00:00+01"', '$.datetime() > "2024-02-29".datetime()')
-- A subscript of JSON counts from 0 and gives JSON.
SELECT j[0], j['1'], j[-1], j[2][0], j['a'], j[9] FROM (VALUES ('[null, "s", [3]]'::jsonb), ('{"0": 1, "a": 2}')) v (j)
SELECT '{"a": 2}'::jsonb -> '$.a', '5'::jsonb -> 0, '5'::jsonb ->> -1, '5'::json -> 0, ('5'::jsonb)[0]
!SELECT ('[1]'::jsonb)[1:1]
-- Arrays are rectangular and have one type.
SELECT ARRAY[1, '2'], ARRAY['1'::jsonb] || '2'::jsonb, ARRAY[NULL::int[]], ARRAY[ROW(1, 'a b')]::text
SELECT a[1], a[2][1], a[1:1], a || ARRAY[5, 6] FROM (SELECT ARRAY[[1, 2], [3, 4]] AS a) t
SELECT (ARRAY[1, 2])[1][1]
SELECT (ARRAY[1, 2, 3])[n:n + 1]::text FROM (VALUES (2::bigint)) v (n)
!SELECT ARRAY[1, 'a']
!SELECT ARRAY[1, 'a'::text]
!SELECT ARRAY[ARRAY[1], ARRAY[1, 2]]
!SELECT ARRAY[ARRAY[1], NULL]
!SELECT ARRAY[[1, 2]] || ARRAY[1, 2, 3]
!SELECT ARRAY[1] || 'a'::text
!SELECT array_append(ARRAY[1], ARRAY[2])
!SELECT '[1,2]'::int[]
!SELECT '{{},{}}'::int[]
!SELECT array_agg(a) FROM (VALUES (ARRAY[1]), (ARRAY[1, 2])) v (a)
!SELECT array_agg(a) FROM (VALUES (ARRAY[1]), (NULL)) v (a)
!SELECT array_agg('{}'::int[])
?SELECT '[0:1]={1,2}'::int[]
?SELECT array_fill(1, ARRAY[1], ARRAY[2])
-- Assigning to a part.
CREATE TEMP TABLE part (id int PRIMARY KEY, a int[], j jsonb)
INSERT INTO part VALUES (1, '{1,2}', '{"k": [1]}'), (2, NULL, NULL), (3, '{{1,2},{3,4}}', '[0]')
UPDATE part SET a[4] = 4, a[1:2] = '{7,8,9}', j['k'][3] = '"x"', j['n']['0']['m'] = NULL WHERE id = 1 RETURNING *
UPDATE part SET a[1:2][1:1] = '{5,6}', j[1]['a'] = '1' WHERE id = 2 RETURNING *
UPDATE part SET a[2][1] = 0, a[1:1] = '{8,9}', a[:] = NULL, j[-1] = 'true' WHERE id = 3 RETURNING *
!UPDATE part SET a[3][1] = 0 WHERE id = 3
!UPDATE part SET a[1] = 0 WHERE id = 3
!UPDATE part SET a[1:3] = '{1}' WHERE id = 1
!UPDATE part SET a[NULL] = 0
!UPDATE part SET j[-2] = '1' WHERE id = 3
!UPDATE part SET j[0]['a'] = '1' WHERE id = 3
?UPDATE part SET a[0] = 0 WHERE id = 1
