//! An organisation's users, root quorum and wallets.

use std::collections::HashMap;

use alloy::primitives::{B256, hex};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use aws_lc_rs::signature::{Ed25519KeyPair, KeyPair};
use serde_json::{Value, json};

use super::stamps::Passkey;
use super::{Refusal, Reply, UNKNOWN_ROUTE, invalid, list, new_id, random, text};

/// For each user: of lasting keys, and again of expiring ones.
const MAX_API_KEYS: usize = 10;

#[derive(Default)]
pub(super) struct Organization {
    pub users: Vec<User>,
    pub root_users: Vec<String>,
    pub threshold: usize,
    /// By address.
    accounts: HashMap<String, Account>,
}

pub(super) struct User {
    pub id: String,
    name: String,
    pub api_keys: Vec<ApiKey>,
    pub passkeys: Vec<Passkey>,
}

pub(super) struct ApiKey {
    id: String,
    pub public_key: String,
    created_at: u64,
    lifetime: Option<u64>,
}

enum Account {
    Ethereum(PrivateKeySigner),
    Solana(Ed25519KeyPair),
}

impl ApiKey {
    pub(super) fn has_expired(&self, now: u64) -> bool {
        self.lifetime.is_some_and(|lifetime| now >= self.created_at.saturating_add(lifetime))
    }
}

impl User {
    fn add_api_key(&mut self, parameters: &Value, now: u64) -> Reply<String> {
        let lifetime = parameters["expirationSeconds"].as_str().map(str::parse::<u64>).transpose();
        let lifetime = lifetime.map_err(|_| invalid("expirationSeconds is not a number"))?;
        let public_key = text(&parameters["publicKey"])?.to_owned();
        let alike = self.api_keys.iter().filter(|key| key.lifetime.is_some() == lifetime.is_some());
        if alike.clone().count() == MAX_API_KEYS {
            lifetime.ok_or(Refusal(429, "", "the user has too many API keys"))?;
            let evicted =
                alike.min_by_key(|key| (!key.has_expired(now), key.created_at)).map(|key| key.id.clone());
            self.api_keys.retain(|key| Some(&key.id) != evicted.as_ref());
        }
        let id = new_id();
        self.api_keys.push(ApiKey { id: id.clone(), public_key, created_at: now, lifetime });
        Ok(id)
    }

    fn describe(&self) -> Value {
        let api_keys = self.api_keys.iter().map(|key| {
            let lifetime = key.lifetime.map(|seconds| seconds.to_string());
            json!({ "apiKeyId": key.id, "apiKeyName": "", "expirationSeconds": lifetime })
        });
        let passkeys = self.passkeys.iter().map(|Passkey { credential_id, .. }| {
            json!({ "credentialId": credential_id, "authenticatorId": credential_id, "authenticatorName": "",
                "attestationType": "none", "aaguid": "", "model": "" })
        });
        let (api_keys, passkeys) = (Value::from_iter(api_keys), Value::from_iter(passkeys));
        json!({ "userId": self.id, "userName": self.name, "apiKeys": api_keys, "authenticators": passkeys })
    }
}

impl Organization {
    pub(super) fn new(parameters: &Value, now: u64) -> Reply<Self> {
        let mut organization = Self::default();
        for root in list(&parameters["rootUsers"])? {
            list(&root["oauthProviders"])?;
            let passkeys =
                list(&root["authenticators"])?.iter().map(Passkey::register).collect::<Reply<_>>()?;
            let mut user =
                User { id: new_id(), name: text(&root["userName"])?.into(), api_keys: Vec::new(), passkeys };
            for key in list(&root["apiKeys"])? {
                user.add_api_key(key, now)?;
            }
            organization.users.push(user);
        }
        let ids = organization.users.iter().map(|user| user.id.clone()).collect();
        organization.set_quorum(&parameters["rootQuorumThreshold"], ids)?;
        Ok(organization)
    }

    pub(super) fn query(&self, name: &str) -> Reply {
        match name {
            "get_organization_configs" => Ok(
                json!({ "configs": { "quorum": { "threshold": self.threshold, "userIds": self.root_users } } }),
            ),
            "list_users" => Ok(json!({ "users": Value::from_iter(self.users.iter().map(User::describe)) })),
            "list_policies" => Ok(json!({ "policies": [] })),
            _ => Err(UNKNOWN_ROUTE),
        }
    }

    pub(super) fn set_quorum(&mut self, threshold: &Value, ids: Vec<String>) -> Reply<()> {
        let threshold = (1..=ids.len()).find(|count| *threshold == *count);
        let threshold = threshold.ok_or(invalid("the quorum could never be met"))?;
        ids.iter().try_for_each(|id| self.user(id).map(drop))?;
        (self.threshold, self.root_users) = (threshold, ids);
        Ok(())
    }

    pub(super) fn create_api_keys(&mut self, parameters: &Value, now: u64) -> Reply {
        let user = self.user(text(&parameters["userId"])?)?;
        let ids = list(&parameters["apiKeys"])?.iter().map(|key| user.add_api_key(key, now));
        let ids: Vec<String> = ids.collect::<Reply<_>>()?;
        Ok(json!({ "apiKeyIds": ids }))
    }

    pub(super) fn create_wallet(&mut self, parameters: &Value) -> Reply {
        let mut addresses = Vec::new();
        for account in list(&parameters["accounts"])? {
            let (address, account) = match (text(&account["curve"])?, text(&account["addressFormat"])?) {
                ("CURVE_SECP256K1", "ADDRESS_FORMAT_ETHEREUM") => {
                    let key = PrivateKeySigner::random();
                    (key.address().to_string(), Account::Ethereum(key))
                }
                ("CURVE_ED25519", "ADDRESS_FORMAT_SOLANA") => {
                    let key = Ed25519KeyPair::from_seed_unchecked(random().as_slice());
                    let key = key.map_err(|_| Refusal(500, "", "no key could be made"))?;
                    (bs58::encode(key.public_key()).into_string(), Account::Solana(key))
                }
                _ => return Err(invalid("the address format is not for this curve")),
            };
            self.accounts.insert(address.clone(), account);
            addresses.push(address);
        }
        Ok(json!({ "walletId": new_id(), "addresses": addresses }))
    }

    pub(super) fn sign_raw_payload(&self, parameters: &Value) -> Reply {
        let account = self.accounts.get(text(&parameters["signWith"])?);
        let account = account.ok_or(Refusal(404, "", "no wallet has this address"))?;
        let payload = hex::decode(text(&parameters["payload"])?).ok();
        let payload = payload.filter(|_| parameters["encoding"] == "PAYLOAD_ENCODING_HEXADECIMAL");
        let payload = payload.ok_or(invalid("the payload is not hexadecimal"))?;
        let (bytes, v) = match (account, text(&parameters["hashFunction"])?) {
            (Account::Ethereum(key), "HASH_FUNCTION_NO_OP") => {
                let signature =
                    B256::try_from(&payload[..]).ok().and_then(|hash| key.sign_hash_sync(&hash).ok());
                let signature = signature.ok_or(invalid("the payload is not a digest"))?;
                (signature.as_bytes().to_vec(), u8::from(signature.v()))
            }
            (Account::Solana(key), "HASH_FUNCTION_NOT_APPLICABLE") => {
                (key.sign(&payload).as_ref().to_vec(), 0)
            }
            _ => return Err(invalid("the hash function is not for this curve")),
        };
        Ok(json!({ "r": hex::encode(&bytes[..32]), "s": hex::encode(&bytes[32..64]), "v": hex::encode([v]) }))
    }

    fn user(&mut self, id: &str) -> Reply<&mut User> {
        self.users.iter_mut().find(|user| user.id == id).ok_or(invalid("no such user"))
    }
}
