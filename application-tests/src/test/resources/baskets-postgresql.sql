CREATE TABLE IF NOT EXISTS basket (
    id BIGSERIAL PRIMARY KEY,
    version INT,
    owner VARCHAR(40) NOT NULL UNIQUE,
    paid BOOLEAN NOT NULL,
    total DECIMAL(10, 2),
    opened TIMESTAMP(6)
);
CREATE TABLE IF NOT EXISTS item (
    basket BIGINT NOT NULL,
    basket_key INT NOT NULL,
    product VARCHAR(40),
    quantity INT,
    PRIMARY KEY (basket, basket_key),
    FOREIGN KEY (basket) REFERENCES basket (id)
);
