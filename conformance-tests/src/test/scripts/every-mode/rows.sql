-- Rows as values.
CREATE TABLE pet (id int PRIMARY KEY, name text, born date)
INSERT INTO pet VALUES (1, 'Mr "T"', '2020-01-02'), (2, NULL, NULL), (3, 'a\b', NULL)
SELECT pet::text, (pet).name, ROW(pet.*, id = 1, '', ROW(id, 'x y'))::text FROM pet
SELECT (r).* FROM (SELECT p AS r FROM pet p) s
SELECT * FROM unnest((SELECT array_agg(p) FROM pet p))
SELECT (array_agg(p ORDER BY id DESC))[1]::text FROM pet p
SELECT id FROM pet ORDER BY (name, id) DESC
SELECT r::text, count(*) FROM (SELECT (id / 2, 'k'::text) AS r FROM pet) s GROUP BY r
SELECT n.*::text, to_jsonb(n.*) FROM generate_series(1, 2) n
SELECT count(DISTINCT (id / 2, born)), count(p), count(p.*) FROM pet p
SELECT id, p IS NULL, p IS NOT NULL, (name, born) IS NULL, (id, name) IS NOT NULL, NOT ((id, name) IS NULL) FROM pet p
-- Whole rows are equal even where a field is NULL. Listed values are not.
SELECT a.id FROM pet a JOIN pet b ON a = b
SELECT a.id FROM pet a JOIN pet b ON ROW(a.*) = ROW(b.*)
SELECT id FROM pet WHERE (id, name) = ANY (ARRAY[(2, NULL::text), (3, 'x'::text)])
SELECT a.id, s::text FROM pet a LEFT JOIN (SELECT name, born FROM pet WHERE id = 2) s ON a.id = 1
SELECT a.id, b::text FROM pet a LEFT JOIN pet b ON b.id = a.id + 1
SELECT jsonb_each_text('{"a": "x y", "b": null}')::text
SELECT (jsonb_each_text('{"a": "x", "b": null}')).*
-- Rows from JSON.
SELECT * FROM jsonb_populate_record(NULL::pet, '{"id": "4", "born": "2021-03-04", "other": 1}')
SELECT * FROM json_populate_recordset(CAST(NULL AS pet), '[{"id": 4}, {"name": 5}]')
SELECT (jsonb_populate_record(p, '{"name": "new"}')).* FROM pet p
SELECT (ROW(9, 'n', '2020-02-02')::pet).born
!SELECT * FROM jsonb_populate_record(NULL::pet, '{"id": "four"}')
!SELECT * FROM jsonb_populate_recordset(NULL::pet, '[1]')
!SELECT NULL::nothing
!SELECT (p).nothing FROM pet p
!SELECT p -> 'id' FROM pet p
-- Several functions in step.
SELECT * FROM ROWS FROM (unnest(ARRAY[1, 2], ARRAY['a']), generate_series(5, 7)) WITH ORDINALITY AS t (a, b, c, n)
SELECT * FROM jsonb_populate_record(NULL::record, '{"x": 7}') AS t (x int, y text)
SELECT * FROM unnest(ARRAY[(1, 'a'::text)]) AS t (n int, s text)
!SELECT * FROM unnest(ARRAY[(1, 'a'::text)]) AS t (n date, s text)
