openapi: 3.1.0
info:
  title: Library
  version: 1.0.0
components:
  schemas:
    Loan:
      type: object
      required: [id, item]
      properties:
        id: { type: string, format: uuid }
        due_at: { type: string, format: date-time }
        renewals: { type: [integer, "null"], minimum: 0, maximum: 3 }
        item:
          description: What was borrowed.
          oneOf:
            - $ref: "#/components/schemas/Book"
            - $ref: "#/components/schemas/Film"
    Book:
      type: object
      required: [isbn]
      properties:
        isbn: { type: string, pattern: "^[0-9]{13}$" }
        pages: { type: integer, format: int32 }
    Film:
      type: object
      required: [minutes]
      properties:
        minutes: { type: integer, format: int32 }
        rating: { enum: [G, PG, PG-13, R] }
