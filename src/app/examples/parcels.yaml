openapi: 3.1.0
info:
  title: Parcels
  version: 1.0.0
paths:
  /parcels:
    post:
      operationId: sendParcel
      summary: Hands a parcel in.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Parcel" }
      responses:
        "201":
          description: The parcel, with its id.
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Parcel" }
  /parcels/{parcelId}/scans:
    get:
      operationId: listScans
      summary: Tells where a parcel has been.
      parameters:
        - { name: parcelId, in: path, required: true, schema: { type: string } }
        - { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 100 } }
      responses:
        "200":
          description: The latest scan comes first.
          content:
            application/json:
              schema:
                type: object
                properties:
                  scans:
                    type: array
                    items:
                      type: object
                      properties:
                        depot: { type: string }
                        seenAt: { type: string, format: date-time }
components:
  schemas:
    Parcel:
      type: object
      required: [recipient]
      properties:
        id: { type: string }
        recipient: { type: string, minLength: 1 }
        grams: { type: integer, minimum: 1, maximum: 30000 }
