Local: {Host: 10.244.0.1, Port: 4100, Region: "", AccountId: "000000000000"}
