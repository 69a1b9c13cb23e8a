CREATE TABLE stations (
    id INT PRIMARY KEY,
    name VARCHAR(40) NOT NULL,
    district VARCHAR(20) NOT NULL
);

CREATE TABLE rides (
    id INT PRIMARY KEY,
    station_id INT NOT NULL REFERENCES stations (id),
    bike VARCHAR(10) NOT NULL,
    minutes INT NOT NULL
);

INSERT INTO stations VALUES
    (1, 'Ferry Terminal', 'Harbour'),
    (2, 'Fish Market', 'Harbour'),
    (3, 'Clock Tower', 'Old Town'),
    (4, 'Observatory', 'Hillside');

INSERT INTO rides VALUES
    (1, 1, 'city', 12), (2, 1, 'electric', 35), (3, 2, 'city', 8), (4, 3, 'cargo', 41),
    (5, 3, 'city', 17), (6, 4, 'electric', 52), (7, 2, 'electric', 19), (8, 1, 'city', 26),
    (9, 4, 'electric', 14), (10, 3, 'city', 6), (11, 2, 'cargo', 33), (12, 1, 'city', 9);
